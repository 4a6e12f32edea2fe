//! `stencast batch`: one JSON request a line in, one JSON reply a line out, in the same order.

mod cache;
mod lines;
mod options;
mod parallel;
mod request;
mod server;

use std::path::PathBuf;

use clap::Args;
use lines::{Replies, Requests};
pub use request::check_namespaces;
use server::Server;

use crate::failure::Failure;
use crate::limits::LimitArgs;

#[derive(Args)]
#[command(after_help = r#"Examples:
  echo '{"id": 1, "templates": {"t": "Hi {{ n }}"}, "template": "t", "context": {"n": 2}}' | stencast batch
  stencast batch --templates mail --jobs 4 < requests.jsonl > replies.jsonl"#)]
pub struct Batch {
    /// Where to look for the templates that a request does not bring
    #[arg(long, value_name = "DIR")]
    templates: Option<PathBuf>,
    /// How many requests to render at a time. The replies stay in order
    #[arg(short, long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: u16,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Batch {
    pub fn run(&self) -> Result<(), Failure> {
        let server = Server::new(self.limits.limits(), self.templates.clone());
        let (requests, replies) = (Requests::new(server.longest_line()), Replies::new());
        match self.jobs {
            1 => serve_in_turn(&server, requests, replies),
            jobs => parallel::serve(server, requests, replies, jobs.into()),
        }
    }
}

fn serve_in_turn(server: &Server, mut requests: Requests, mut replies: Replies) -> Result<(), Failure> {
    loop {
        // The next read may wait, perhaps on a program that waits for these replies.
        if !requests.has_line_ready() {
            replies.flush()?;
        }
        let Some(line) = requests.next_line()? else { return Ok(()) };
        if let Some(reply) = server.answer(&line) {
            replies.write(&reply.to_json()?)?;
        }
    }
}
