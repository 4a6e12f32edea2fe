//! The `stencast` command.

mod batch;
mod check;
mod data;
mod disasm;
mod eval;
mod failure;
mod input;
mod language;
mod limits;
mod output;
mod render;
mod state;
mod syntax;
mod template;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use crate::failure::Failure;

/// Renders templates.
///
/// The exit status is 0 on success, 1 after an error, and 2 for wrong usage.
#[derive(Parser)]
#[command(name = "stencast", version, after_help = EXAMPLES)]
enum Command {
    /// Render a template, adding no newline
    Render(Box<render::Render>),
    /// Find mistakes in templates without rendering them
    Check(check::Check),
    /// Print the value of an expression
    Eval(eval::Eval),
    /// Answer render requests, one JSON object a line, from standard input
    Batch(batch::Batch),
    /// Show a template's bytecode
    Disasm(disasm::Disasm),
    /// Print a script that completes this command in a shell
    #[command(after_help = "Example:\n  source <(stencast completions bash)")]
    Completions {
        /// The shell that will run it
        shell: Shell,
    },
}

const EXAMPLES: &str = "\
Examples:
  stencast render page.html data.yaml -o index.html
  stencast check templates
  stencast eval 'users|length' data.json";

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Render(render) => render.run(),
        Command::Check(check) => check.run(),
        Command::Eval(eval) => eval.run(),
        Command::Batch(batch) => batch.run(),
        Command::Disasm(disasm) => disasm.run(),
        Command::Completions { shell } => print_completions(shell),
    };
    match outcome {
        Err(failure) if !failure.is_closed_pipe() => {
            // If standard error is closed too, the exit status still tells.
            let _ = writeln!(io::stderr(), "{failure}");
            failure.status()
        }
        _ => ExitCode::SUCCESS,
    }
}

fn print_completions(shell: Shell) -> Result<(), Failure> {
    // The generator panics if its writer fails, so it is not given standard output.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "stencast", &mut script);
    output::print(script)
}
