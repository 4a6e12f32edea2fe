//! The `stencast` command.

mod batch;
mod failure;
mod input;
mod limits;
mod render;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

/// Renders templates.
///
/// The exit status is 0 on success, 1 after an error, and 2 for wrong usage.
#[derive(Parser)]
#[command(name = "stencast", version)]
enum Command {
    /// Render a template to standard output, adding no newline
    Render(render::Render),
    /// Show a template's bytecode
    Disasm(render::Disasm),
    /// Answer render requests, one JSON object a line, from standard input
    Batch(batch::Batch),
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Render(render) => render.run(),
        Command::Disasm(disasm) => disasm.run(),
        Command::Batch(batch) => batch.run(),
    };
    match outcome {
        Err(failure) if !failure.is_closed_pipe() => {
            // If standard error is closed too, the exit status still tells.
            let _ = writeln!(io::stderr(), "{failure}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}
