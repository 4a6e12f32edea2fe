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

/// Each contender's lowest median on `workload`, of several passes in which they take turns: a shared machine can be
/// slow for seconds on end, and that should not fall on one of them alone. Criterion stores its results in `folder`.
pub fn time_workload(workload: &Workload, folder: &Path) -> Result<Times> {
    const PASSES: usize = 7;
    let mut times = Times { name: workload.name.to_owned(), nanoseconds: Default::default() };
    for _ in 0..PASSES {
        // One `Criterion` would rename the folder of a benchmark that it has run before.
        let mut criterion = criterion().measurement_time(Duration::from_millis(300)).output_directory(folder);
        for contender in run(&mut criterion, workload)? {
            let median = stored_median(&folder.join(workload.name).join(contender.id()))?;
            times.nanoseconds.entry(contender).and_modify(|lowest| *lowest = lowest.min(median)).or_insert(median);
        }
    }
    Ok(times)
}

fn stored_median(benchmark_folder: &Path) -> Result<f64> {
    let path = benchmark_folder.join("new/estimates.json");
    let estimates: serde_json::Value = serde_json::from_slice(&fs::read(&path)?)?;
    estimates["median"]["point_estimate"].as_f64().with_context(|| format!("no median in {}", path.display()))
}
