//! A best-of-N timer, for tuning and for the sets of cases, which are too many for criterion.

use std::time::Duration;

use anyhow::Result;
use stencast_peers::cases::CaseSet;
use stencast_peers::job::Job;
use stencast_peers::minijinja_cases;
use stencast_peers::workload::Workload;

use crate::figures::{SetTimes, Times};
use crate::{all_jobs, ours};

/// How long to spend on each job.
#[derive(Clone, Copy)]
pub struct Effort {
    /// How many samples to take the best of.
    pub samples: u32,
    /// The least time that a sample takes.
    pub sample_time: Duration,
}

impl Effort {
    /// For a workload while tuning.
    pub const WORKLOAD: Self = Self { samples: 15, sample_time: Duration::from_millis(2) };
    /// For a case while tuning.
    pub const CASE: Self = Self { samples: 3, sample_time: Duration::from_micros(50) };
    /// For a case whose time is reported.
    pub const REPORTED_CASE: Self = Self { samples: 7, sample_time: Duration::from_micros(500) };
}

/// Times every contender on `workload`.
pub fn time_workload(workload: &Workload) -> Result<Times> {
    Ok(best_times(workload.name, all_jobs(workload)?, Effort::WORKLOAD))
}

/// Times the cases of `set` that both Stencast and MiniJinja render.
pub fn time_set(set: &CaseSet, effort: Effort) -> SetTimes {
    let mut cases = Vec::new();
    let mut last_loaded = None;
    for case in &set.cases {
        let (Ok([our_render, our_load]), Ok([peer_render, peer_load])) =
            (ours::case_jobs(case), minijinja_cases::jobs(case))
        else {
            continue;
        };
        let mut jobs = vec![our_render, peer_render];
        // Neighbouring cases often differ only in their data, and their templates should count once.
        if last_loaded.replace(&case.templates) != Some(&case.templates) {
            jobs.extend([our_load, peer_load]);
        }
        cases.push(best_times(&case.id, jobs, effort));
    }
    SetTimes { name: set.name.clone(), tried: set.cases.len(), cases }
}

/// The jobs take turns, so that a disturbance does not fall on one of them alone.
fn best_times(name: &str, mut jobs: Vec<Job<'_>>, effort: Effort) -> Times {
    let rounds: Vec<u64> = jobs.iter_mut().map(|job| rounds_to_fill(effort.sample_time, job)).collect();
    let mut times = Times { name: name.to_owned(), nanoseconds: Default::default() };
    for _ in 0..effort.samples {
        for (job, &rounds) in jobs.iter_mut().zip(&rounds) {
            let sample = (job.time)(rounds).as_nanos() as f64 / rounds as f64;
            let best = times.nanoseconds.entry(job.contender).or_insert(sample);
            *best = best.min(sample);
        }
    }
    times
}

fn rounds_to_fill(sample_time: Duration, job: &mut Job<'_>) -> u64 {
    let mut rounds = 1;
    // A slow run may have been interrupted, so it takes two to be believed.
    while (job.time)(rounds) < sample_time || (job.time)(rounds) < sample_time {
        rounds *= 2;
    }
    rounds
}
