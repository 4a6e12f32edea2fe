//! Several requests at a time, answered in the order they came.
//!
//! A worker takes a line and the next place in a queue of promised replies, both under one lock. The main thread
//! writes the replies in the queue's order. The queue is bounded, so a slow request or reader holds the workers back.

use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;

use super::lines::{Replies, Requests};
use super::server::Server;
use crate::failure::Failure;

/// How many replies each worker may be ahead of the output.
const QUEUED_FOR_EACH: usize = 8;

/// A blank line has no reply.
type Reply = Result<Option<String>, Failure>;

struct Intake {
    requests: Requests,
    queue: SyncSender<Receiver<Reply>>,
}

pub fn serve(server: Server, requests: Requests, mut replies: Replies, jobs: usize) -> Result<(), Failure> {
    let (queue, promised) = mpsc::sync_channel(jobs * QUEUED_FOR_EACH);
    // The queue closes when the last worker has dropped its share.
    for shared in std::iter::repeat_n(Arc::new((server, Mutex::new(Intake { requests, queue }))), jobs) {
        // They are not joined: when the output closes, one may be waiting for input that never comes.
        let worker = thread::Builder::new().spawn(move || while answer_next(&shared.0, &shared.1).is_some() {});
        worker.map_err(|cause| Failure::Io(format!("start {jobs} threads"), cause))?;
    }
    while let Some(promise) = receive(&promised, &mut replies)? {
        let reply = receive(&promise, &mut replies)?;
        if let Some(reply) = reply.ok_or_else(|| Failure::Other("a worker has stopped".to_owned()))?? {
            replies.write(&reply)?;
        }
    }
    replies.flush()
}

/// `None` when the input has ended, or the replies are no longer wanted.
fn answer_next(server: &Server, intake: &Mutex<Intake>) -> Option<()> {
    let (sender, promise) = mpsc::sync_channel(1);
    let line = {
        let mut intake = intake.lock().ok()?;
        let line = intake.requests.next_line().transpose()?;
        intake.queue.send(promise).ok()?;
        line
    };
    sender.send(line.and_then(|line| Ok(server.answer(&line).map(|reply| reply.to_json()).transpose()?))).ok()
}

/// Flushes before it waits, since the program that sends the requests may be waiting for the replies.
fn receive<T>(channel: &Receiver<T>, replies: &mut Replies) -> Result<Option<T>, Failure> {
    match channel.try_recv() {
        Ok(item) => Ok(Some(item)),
        Err(_) => replies.flush().map(|()| channel.recv().ok()),
    }
}
