//! The examples in the command's page.
#![cfg(unix)]

use std::path::Path;
use std::process::Command;

use super::Sandbox;

/// In a `console` block, `$ ` starts a command, and the lines after it are what that prints.
#[test]
fn each_command_prints_what_the_page_shows() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/command.md")).unwrap();
    let programs = Path::new(env!("CARGO_BIN_EXE_stencast")).parent().unwrap();
    let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
    let blocks = page.split("```console").skip(1).map(|rest| rest.split_once("\n```").unwrap().0);
    let examples: Vec<_> = blocks.flat_map(|block| block.split("\n$ ").skip(1)).collect();
    assert!(!examples.is_empty());
    let sandbox = Sandbox::new(&[]);
    for example in examples {
        let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {command}")]).env("PATH", &path).current_dir(sandbox.path(""));
        assert_eq!(String::from_utf8(shell.output().unwrap().stdout).unwrap().trim_end(), expected, "{command}");
    }
}
