//! `report [CASES...]` runs the whole comparison and writes its results into `docs/performance.md`.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use stencast_benches::quick::{self, Effort};
use stencast_benches::{chart, repository, selection, tables, thorough};
use stencast_peers::job::Contender;
use stencast_peers::workload::{self, Workload};

const START_MARKER: &str = "<!-- results: start -->";
const END_MARKER: &str = "<!-- results: end -->";

/// The packages whose versions are stated, and what they are called in prose.
const PACKAGES: [(&str, &str); 6] = [
    ("stencast", "Stencast"),
    ("minijinja", "MiniJinja"),
    ("tera", "Tera"),
    ("askama", "Askama"),
    ("sailfish", "Sailfish"),
    ("criterion", "criterion"),
];

fn main() -> Result<()> {
    ensure!(!cfg!(debug_assertions), "figures from a debug build mean nothing: add --profile bench");
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    for argument in &arguments {
        ensure!(selection::names_cases(argument), "usage: report [CASES...]\n\n{argument} is no file or folder");
    }
    let sets = selection::case_sets(&arguments)?;
    let page_path = repository().join("docs/performance.md");
    let page = fs::read_to_string(&page_path)?;
    let (before, rest) = page.split_once(START_MARKER).context("the page has no start marker")?;
    let (_, after) = rest.split_once(END_MARKER).context("the page has no end marker")?;

    let mut workloads = Vec::new();
    for workload in Workload::read_all()? {
        let mut times = thorough::time_workload(&workload, &repository().join("target/criterion"))?;
        times.nanoseconds.extend(jinja2_nanoseconds(&workload).map(|time| (Contender::Jinja2, time)));
        workloads.push(times);
    }
    let sets: Vec<_> = sets.iter().map(|set| quick::time_set(set, Effort::REPORTED_CASE)).collect();

    let results = format!("{}\n### Set-up\n\n{}", tables::all(&workloads, &sets), set_up()?);
    print!("{results}");
    let picture = "![Time to render each workload](performance.svg)";
    fs::write(&page_path, format!("{before}{START_MARKER}\n\n{picture}\n\n{results}\n{END_MARKER}{after}"))?;
    fs::write(repository().join("docs/performance.svg"), chart::svg(&workloads)?)?;
    Ok(())
}

/// What `command` prints, if it exists and succeeds.
fn output_of(command: &mut Command) -> Option<String> {
    let output = command.output().ok().filter(|output| output.status.success())?;
    Some(String::from_utf8_lossy(&output.stdout).trim().to_owned())
}

fn jinja2_script() -> Command {
    let mut python = Command::new("python3");
    python.arg(repository().join("benches/time_jinja2.py"));
    python
}

fn jinja2_nanoseconds(workload: &Workload) -> Option<f64> {
    output_of(jinja2_script().arg(workload::folder(workload.name)).arg(&workload.entry))?.parse().ok()
}

fn set_up() -> Result<String> {
    let lock_file = fs::read_to_string(repository().join("Cargo.lock"))?;
    let mut versions = Vec::new();
    for (package, title) in PACKAGES {
        let entry = lock_file.split(&format!("name = \"{package}\"\nversion = \"")).nth(1);
        let version = entry.and_then(|entry| entry.split('"').next()).context("Cargo.lock lacks a package")?;
        versions.push(format!("{title} {version}"));
    }
    versions.extend(output_of(jinja2_script().arg("--version")));
    versions.extend(output_of(Command::new("rustc").arg("--version")));
    let cores = std::thread::available_parallelism()?;
    let system = format!("{} on {}", std::env::consts::OS, std::env::consts::ARCH);
    let processor = processor().unwrap_or_else(|| "an unknown processor".into());
    Ok(format!("- Hardware: {processor}, {cores} cores, {system}.\n- Versions: {}.\n", versions.join(", ")))
}

fn processor() -> Option<String> {
    let Ok(cpu_info) = fs::read_to_string("/proc/cpuinfo") else {
        return output_of(Command::new("sysctl").args(["-n", "machdep.cpu.brand_string"]));
    };
    let (_, name) = cpu_info.lines().find(|line| line.starts_with("model name"))?.split_once(':')?;
    Some(name.trim().to_owned())
}
