//! The benchmarks' inputs, and the engines that Stencast is compared with.
//!
//! This package does not depend on Stencast, so a change to the engine recompiles nothing here.

pub mod cases;
mod compiled;
mod data;
mod interpreted;
pub mod job;
pub mod minijinja_cases;
pub mod workload;

use anyhow::Result;

use crate::job::Job;
use crate::workload::Workload;

/// Every peer's way to render or load `workload`. Each output has been compared with the expected one.
pub fn jobs(workload: &Workload) -> Result<Vec<Job<'_>>> {
    let mut jobs = match workload.name {
        "table" => interpreted::jobs::<data::Table>(workload),
        "teams" => interpreted::jobs::<data::Teams>(workload),
        "fortunes" => interpreted::jobs::<data::Fortunes>(workload),
        "shop" => interpreted::jobs::<data::Shop>(workload),
        "thread" => interpreted::jobs::<data::Thread>(workload),
        "rules" => interpreted::jobs::<data::Rules>(workload),
        _ => interpreted::jobs::<serde_json::Value>(workload),
    }?;
    jobs.extend(compiled::jobs(workload)?);
    Ok(jobs)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::job::Contender;

    #[test]
    fn each_peer_renders_the_workloads_that_it_can_load() {
        let workloads = Workload::read_all().unwrap();
        let rendered_by = |contender| -> Vec<_> {
            let has_job = |workload: &&Workload| jobs(workload).unwrap().iter().any(|job| job.contender == contender);
            workloads.iter().filter(has_job).map(|workload| workload.name).collect()
        };
        assert_eq!(rendered_by(Contender::MiniJinja), workload::NAMES);
        assert_eq!(rendered_by(Contender::Tera), ["table", "teams", "fortunes", "rules"]);
        assert_eq!(rendered_by(Contender::Askama), ["table", "teams", "fortunes"]);
        assert_eq!(rendered_by(Contender::Sailfish), ["table", "teams", "fortunes"]);
    }

    /// Features are shared by all packages of a build, so a peer could change the data that everyone starts from.
    #[test]
    fn no_peer_changes_serde_json() {
        let value: serde_json::Value = serde_json::from_str(r#"{"b": 1.50, "a": 2}"#).unwrap();
        assert_eq!(value.to_string(), r#"{"a":2,"b":1.5}"#);
    }
}
