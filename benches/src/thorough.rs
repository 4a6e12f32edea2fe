//! The workloads under criterion.

use std::fs;
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result};
use criterion::{Criterion, SamplingMode};
use stencast_peers::job::Contender;
use stencast_peers::workload::Workload;

use crate::all_jobs;
use crate::figures::Times;

/// Criterion, set to finish all workloads in about two minutes.
pub fn criterion() -> Criterion {
    Criterion::default()
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .sample_size(30)
        .nresamples(5000)
}

/// Runs the benchmarks `WORKLOAD/CONTENDER`, and returns the contenders.
pub fn run(criterion: &mut Criterion, workload: &Workload) -> Result<Vec<Contender>> {
    let mut jobs = all_jobs(workload)?;
    let mut group = criterion.benchmark_group(workload.name);
    group.sampling_mode(SamplingMode::Flat);
    for job in &mut jobs {
        group.bench_function(job.contender.id(), |bencher| bencher.iter_custom(&mut job.time));
    }
    group.finish();
    Ok(jobs.iter().map(|job| job.contender).collect())
}

/// Runs the benchmarks of `workload` and reads their medians back from `folder`, where criterion stores them.
pub fn time_workload(workload: &Workload, folder: &Path) -> Result<Times> {
    let mut times = Times { name: workload.name.to_owned(), nanoseconds: Default::default() };
    for contender in run(&mut criterion().output_directory(folder), workload)? {
        let path = folder.join(workload.name).join(contender.id()).join("new/estimates.json");
        let estimates: serde_json::Value = serde_json::from_slice(&fs::read(&path)?)?;
        let median = estimates["median"]["point_estimate"].as_f64();
        times.nanoseconds.insert(contender, median.with_context(|| format!("no median in {}", path.display()))?);
    }
    Ok(times)
}
