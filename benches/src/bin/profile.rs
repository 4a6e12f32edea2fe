//! Quick figures while tuning, and plain loops for a profiler to watch.

use anyhow::{Result, bail, ensure};
use stencast_benches::figures::{SetTimes, rounded};
use stencast_benches::quick::{self, Effort};
use stencast_benches::{ours, selection, tables};
use stencast_peers::job::{Contender, Job};
use stencast_peers::workload::{NAMES, Workload};

const USAGE: &str = "\
usage: profile ratios [WHAT...]             best-of-N tables of every engine, in a few seconds
       profile CONTENDER ROUNDS [WHAT...]   Stencast alone, ROUNDS times on each workload or ROUNDS µs on each case

WHAT is a workload, or a file or folder of cases; without it, every workload.
CONTENDER is stencast or stencast-load; for workloads also stencast-in-place, stencast-converted,
stencast-reused-buffer, stencast-one-thread or stencast-two-threads.";

/// How many of a set's least favourable cases `ratios` names.
const WORST_CASES: usize = 5;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match &arguments[..] {
        [command, what @ ..] if command == "ratios" => print_ratios(what),
        [contender, rounds, what @ ..] if let Ok(rounds) = rounds.parse() => repeat(contender, rounds, what),
        _ => bail!(USAGE),
    }
}

fn chosen_workloads(what: &[String]) -> Result<Vec<Workload>> {
    for name in what {
        ensure!(NAMES.contains(&name.as_str()) || selection::names_cases(name), "no workload or cases called {name}");
    }
    let mut workloads = Workload::read_all()?;
    workloads.retain(|workload| what.is_empty() || what.iter().any(|name| name == workload.name));
    Ok(workloads)
}

fn print_ratios(what: &[String]) -> Result<()> {
    let workloads = chosen_workloads(what)?.iter().map(quick::time_workload).collect::<Result<Vec<_>>>()?;
    let sets: Vec<_> = selection::case_sets(what)?.iter().map(|set| quick::time_set(set, Effort::CASE)).collect();
    print!("{}", tables::all(&workloads, &sets));
    sets.iter().for_each(print_worst_cases);
    Ok(())
}

fn print_worst_cases(set: &SetTimes) {
    let mut speed_ups: Vec<_> = (set.cases.iter())
        .filter_map(|case| Some((case.ratio(&[Contender::MiniJinja], &[Contender::Stencast])?, &case.name)))
        .collect();
    speed_ups.sort_by(|left, right| left.0.total_cmp(&right.0));
    println!("\nThe smallest speed-ups in {}:", set.name);
    for (speed_up, name) in speed_ups.into_iter().take(WORST_CASES) {
        println!("{:>8}  {name}", rounded(speed_up));
    }
}

fn repeat(contender: &str, rounds: u64, what: &[String]) -> Result<()> {
    for workload in chosen_workloads(what)? {
        run_jobs(workload.name, ours::workload_jobs(&workload)?.into_iter(), contender, rounds)?;
    }
    for set in selection::case_sets(what)? {
        // Equal time for each case, so that the profile weighs them as a geometric mean does.
        let jobs = set.cases.iter().flat_map(ours::case_jobs).flatten().filter(|job| job.contender.id() == contender);
        for mut job in jobs {
            let one_round = (0..5).map(|_| (job.time)(1)).min().unwrap_or_default();
            (job.time)(rounds * 1000 / one_round.as_nanos().max(1) as u64);
        }
    }
    Ok(())
}

fn run_jobs<'a>(name: &str, jobs: impl Iterator<Item = Job<'a>>, contender: &str, rounds: u64) -> Result<()> {
    let times = jobs.filter(|job| job.contender.id() == contender).map(|mut job| (job.time)(rounds));
    let Some(total) = times.reduce(|total, time| total + time) else { bail!("{name} has no {contender}\n\n{USAGE}") };
    println!("{name}: {} µs a round", rounded(total.as_secs_f64() * 1e6 / rounds as f64));
    Ok(())
}
