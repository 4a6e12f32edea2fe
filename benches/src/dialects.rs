//! Workloads that are also written in another of Stencast's languages.

use std::fmt::Write;
use std::fs;
use std::hint::black_box;

use anyhow::{Result, ensure};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use stencast::{Dialect, Environment};
use stencast_peers::job::{Contender, Job};
use stencast_peers::workload::{Workload, folder};

use crate::ours::data;

/// The job that renders `workload` in another dialect, if there is one. Its output has been checked.
pub fn dialect_job(workload: &Workload) -> Result<Option<Job<'static>>> {
    match workload.name {
        "table" => job::<data::Table>(workload, Dialect::Django, Contender::StencastDjango, Ok).map(Some),
        "rules" => job::<data::Rules>(workload, Dialect::Json, Contender::StencastJson, orders_as_lines).map(Some),
        _ => Ok(None),
    }
}

/// Renders `main.DIALECT` through serde. `as_jinja` turns the output into what the Jinja version prints.
fn job<T: Serialize + DeserializeOwned + 'static>(
    workload: &Workload,
    dialect: Dialect,
    contender: Contender,
    as_jinja: fn(String) -> Result<String>,
) -> Result<Job<'static>> {
    let name = format!("main.{dialect}");
    let mut env = Environment::with_dialect(dialect);
    env.add_template(&name, fs::read_to_string(folder(workload.name).join(&name))?)?;
    let context: T = workload.context()?;
    let render = move || env.get_template(&name)?.render(black_box(&context));
    let is_same = as_jinja(render()?)?.trim() == workload.expected.trim();
    ensure!(is_same, "the {dialect} version of {} does not agree with expected.out", workload.name);
    Ok(Job::new(contender, render))
}

fn orders_as_lines(output: String) -> Result<String> {
    #[derive(Deserialize)]
    struct Order {
        lane: String,
        note: String,
    }
    let mut lines = String::new();
    for Order { lane, note } in serde_json::from_str::<Vec<Order>>(&output)? {
        writeln!(lines, "{lane} {note}")?;
    }
    Ok(lines)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_other_dialects_agree_with_jinja() {
        let workloads = Workload::read_all().unwrap();
        let jobs = workloads.iter().filter_map(|workload| dialect_job(workload).unwrap());
        let contenders: Vec<_> = jobs.map(|job| job.contender).collect();
        assert_eq!(contenders, [Contender::StencastDjango, Contender::StencastJson]);
    }
}
