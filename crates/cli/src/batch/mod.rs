//! `stencast batch`: one JSON request a line in, one JSON reply a line out, in the same order.

mod options;
mod request;
mod server;

use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::path::PathBuf;

use clap::Args;
use server::Server;

use crate::failure::Failure;
use crate::limits::LimitArgs;

#[derive(Args)]
pub struct Batch {
    /// Where to look for the templates that a request does not bring
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Batch {
    pub fn run(&self) -> Result<(), Failure> {
        let mut server = Server::new(self.limits.limits(), self.templates.clone());
        let mut input = BufReader::with_capacity(1 << 16, io::stdin().lock());
        let mut output = BufWriter::new(io::stdout().lock());
        loop {
            // The next read may wait, perhaps on a program that waits for these replies.
            if !input.buffer().contains(&b'\n') {
                output.flush().map_err(Failure::writing)?;
            }
            let line = read_line(&mut input, server.longest_line());
            let line = line.map_err(|cause| Failure::Io("read the requests".to_owned(), cause))?;
            if line.is_empty() {
                return Ok(());
            }
            if let Some(reply) = server.answer(&line) {
                writeln!(output, "{}", reply.to_json()?).map_err(Failure::writing)?;
            }
        }
    }
}

/// The next line with its line end, or nothing at the end. A longer line is cut just past `longest` bytes.
fn read_line(input: &mut impl BufRead, longest: usize) -> io::Result<Vec<u8>> {
    let mut line = Vec::new();
    input.take((longest as u64).saturating_add(1)).read_until(b'\n', &mut line)?;
    if line.len() > longest && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
    }
    Ok(line)
}
