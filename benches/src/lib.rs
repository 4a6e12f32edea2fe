//! Stencast timed beside other template engines. `docs/performance.md` says how to run it.

pub mod chart;
mod dialects;
pub mod figures;
pub mod ours;
pub mod quick;
pub mod selection;
pub mod tables;
pub mod targets;
pub mod thorough;

use std::path::Path;

use anyhow::Result;
use stencast_peers::job::Job;
use stencast_peers::workload::Workload;

/// Everything that is timed on `workload`: Stencast's jobs, then the peers'.
pub fn all_jobs(workload: &Workload) -> Result<Vec<Job<'_>>> {
    let mut jobs = ours::workload_jobs(workload)?;
    jobs.extend(stencast_peers::jobs(workload)?);
    Ok(jobs)
}

/// The top folder of the repository.
pub fn repository() -> &'static Path {
    Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/.."))
}
