//! One thing to time, in a form that criterion and the quick timer both accept.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// An engine together with the way it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Contender {
    /// Stencast, through serde.
    Stencast,
    /// Stencast, reading the data in place.
    StencastInPlace,
    /// Stencast, with the context converted beforehand.
    StencastConverted,
    /// Stencast, reading the data in place and appending to a reused buffer.
    StencastReusedBuffer,
    /// Stencast, parsing and compiling.
    StencastLoad,
    /// Stencast on one spawned thread.
    StencastOneThread,
    /// Stencast on two threads, each of which does every round.
    StencastTwoThreads,
    /// Stencast, through serde, with the template written for Django.
    StencastDjango,
    /// Stencast, through serde, with the template written as JSON.
    StencastJson,
    /// MiniJinja, through serde.
    MiniJinja,
    /// MiniJinja, with the context converted beforehand.
    MiniJinjaConverted,
    /// MiniJinja, parsing and compiling.
    MiniJinjaLoad,
    /// Tera, through serde.
    Tera,
    /// Tera, with the context converted beforehand.
    TeraConverted,
    /// Askama.
    Askama,
    /// Sailfish.
    Sailfish,
    /// Python's Jinja2, which is timed in a process of its own.
    Jinja2,
}

impl Contender {
    /// The second half of a benchmark's name, after the workload.
    pub fn id(self) -> &'static str {
        match self {
            Self::Stencast => "stencast",
            Self::StencastInPlace => "stencast-in-place",
            Self::StencastConverted => "stencast-converted",
            Self::StencastReusedBuffer => "stencast-reused-buffer",
            Self::StencastLoad => "stencast-load",
            Self::StencastOneThread => "stencast-one-thread",
            Self::StencastTwoThreads => "stencast-two-threads",
            Self::StencastDjango => "stencast-django",
            Self::StencastJson => "stencast-json",
            Self::MiniJinja => "minijinja",
            Self::MiniJinjaConverted => "minijinja-converted",
            Self::MiniJinjaLoad => "minijinja-load",
            Self::Tera => "tera",
            Self::TeraConverted => "tera-converted",
            Self::Askama => "askama",
            Self::Sailfish => "sailfish",
            Self::Jinja2 => "jinja2",
        }
    }
}

/// Work that can be repeated and timed.
pub struct Job<'a> {
    /// Who does the work.
    pub contender: Contender,
    /// Does the work the given number of times and returns how long that took.
    pub time: Box<dyn FnMut(u64) -> Duration + 'a>,
}

impl<'a> Job<'a> {
    /// A job that repeats `work`, dropping each result inside the timed loop.
    pub fn new<R>(contender: Contender, mut work: impl FnMut() -> R + 'a) -> Self {
        Self { contender, time: Box::new(move |rounds| time_rounds(rounds, &mut work)) }
    }
}

/// How long `rounds` calls of `work` take.
pub fn time_rounds<R>(rounds: u64, mut work: impl FnMut() -> R) -> Duration {
    let start = Instant::now();
    for _ in 0..rounds {
        black_box(work());
    }
    start.elapsed()
}
