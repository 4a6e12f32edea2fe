//! The command, as its users run it.

mod batch;
mod check;
mod data;
mod eval;
mod files;
mod manual;
mod render;
#[path = "../../../stencast/tests/it/safety/runaways.rs"]
#[expect(dead_code, reason = "which limit comes first depends on the clock here")]
mod runaways;
#[cfg(target_os = "linux")]
mod untrusted;

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

/// A temporary folder in which the command runs.
struct Sandbox(TempDir);

#[derive(Debug)]
struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Sandbox {
    fn new(files: &[(&str, &[u8])]) -> Sandbox {
        let folder = TempDir::new().unwrap();
        for (name, bytes) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        Sandbox(folder)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn spawn(&self, arguments: &str) -> Child {
        let mut command = Command::new(env!("CARGO_BIN_EXE_stencast"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path()).env("GREETING", "hello");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    /// The output of a run that must succeed.
    fn output(&self, arguments: &str) -> String {
        let outcome = self.run(arguments, b"");
        assert_eq!(outcome.status, 0, "{arguments}: {outcome:?}");
        outcome.stdout
    }

    /// Asserts that a run fails, prints nothing, and reports `expected`.
    fn refuses(&self, arguments: &str, expected: &str) {
        let outcome = self.run(arguments, b"");
        assert!(outcome.status == 1 && outcome.stdout.is_empty(), "{arguments}: {outcome:?}");
        assert!(outcome.stderr.contains(expected), "{arguments}: expected {expected:?} in {:?}", outcome.stderr);
    }

    fn run(&self, arguments: &str, input: &[u8]) -> Outcome {
        let mut child = self.spawn(arguments);
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            scope.spawn(move || stdin.write_all(input).unwrap());
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}
