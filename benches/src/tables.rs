//! A run as Markdown tables, padded so that they also read well in a terminal.

use stencast_peers::job::Contender::{self, *};

use crate::figures::{SetTimes, Times, geometric_mean, mean_ratio, rounded};
use crate::targets::{Bound, RUN_TIME_PEERS, targets, thread_scaling};

/// A heading, and how to get the figure under it from a row's times.
type Column<Row> = (&'static str, fn(&Row) -> Option<f64>);

fn micros(times: &Times, contender: Contender) -> Option<f64> {
    Some(times.fastest(&[contender])? / 1000.0)
}

const FROM_STRUCTS: &[Column<Times>] = &[
    ("Stencast, serde", |times| micros(times, Stencast)),
    ("Stencast, derive", |times| micros(times, StencastInPlace)),
    ("MiniJinja", |times| micros(times, MiniJinja)),
    ("Tera", |times| micros(times, Tera)),
    ("Askama", |times| micros(times, Askama)),
    ("Sailfish", |times| micros(times, Sailfish)),
    ("speed-up", |times| times.ratio(RUN_TIME_PEERS, &[Stencast])),
];

const PREPARED: &[Column<Times>] = &[
    ("Stencast", |times| micros(times, StencastConverted)),
    ("Stencast, derive, reused buffer", |times| micros(times, StencastReusedBuffer)),
    ("MiniJinja", |times| micros(times, MiniJinjaConverted)),
    ("Tera", |times| micros(times, TeraConverted)),
    ("Jinja2", |times| micros(times, Jinja2)),
    ("speed-up", |times| times.ratio(&[MiniJinjaConverted, TeraConverted], &[StencastConverted])),
];

const LOADING_AND_THREADS: &[Column<Times>] = &[
    ("Stencast loads in", |times| micros(times, StencastLoad)),
    ("MiniJinja loads in", |times| micros(times, MiniJinjaLoad)),
    ("ratio", |times| times.ratio(&[StencastLoad], &[MiniJinjaLoad])),
    ("two threads over one", thread_scaling),
];

const OTHER_DIALECTS: &[Contender] = &[StencastDjango, StencastJson];

const DIALECTS: &[Column<Times>] = &[
    ("`jinja`", |times| micros(times, Stencast)),
    ("`django`", |times| micros(times, StencastDjango)),
    ("`json`", |times| micros(times, StencastJson)),
    ("ratio", |times| times.ratio(OTHER_DIALECTS, &[Stencast])),
];

fn mean_micros(set: &SetTimes, contender: Contender) -> Option<f64> {
    geometric_mean(set.cases.iter().filter_map(|case| micros(case, contender)))
}

const SETS: &[Column<SetTimes>] = &[
    ("Stencast", |set| mean_micros(set, Stencast)),
    ("MiniJinja", |set| mean_micros(set, MiniJinja)),
    ("speed-up", |set| mean_ratio(&set.cases, &[MiniJinja], &[Stencast])),
    ("Stencast loads in", |set| mean_micros(set, StencastLoad)),
    ("MiniJinja loads in", |set| mean_micros(set, MiniJinjaLoad)),
    ("ratio", |set| mean_ratio(&set.cases, &[StencastLoad], &[MiniJinjaLoad])),
];

/// Every table for which the run has figures, each under a heading.
pub fn all(workloads: &[Times], sets: &[SetTimes]) -> String {
    let mut sections = Vec::new();
    if !workloads.is_empty() {
        let table = |columns| figure_table("workload", workloads, |workload| format!("`{}`", workload.name), columns);
        sections.push(("From Rust structs to a fresh `String` (µs)", table(FROM_STRUCTS)));
        sections.push(("With nothing to convert (µs)", table(PREPARED)));
        sections.push(("Loading (µs) and threads", table(LOADING_AND_THREADS)));
    }
    let translated: Vec<_> =
        workloads.iter().filter(|times| times.fastest(OTHER_DIALECTS).is_some()).cloned().collect();
    if !translated.is_empty() {
        let table = figure_table("workload", &translated, |workload| format!("`{}`", workload.name), DIALECTS);
        sections.push(("Other dialects (µs)", table));
    }
    if !sets.is_empty() {
        let label = |set: &SetTimes| format!("`{}`, {} of {} cases", set.name, set.cases.len(), set.tried);
        sections.push(("Real templates (µs, geometric means)", figure_table("set", sets, label, SETS)));
    }
    sections.push(("Targets", target_table(workloads, sets)));
    sections.iter().map(|(heading, table)| format!("### {heading}\n\n{table}")).collect::<Vec<_>>().join("\n")
}

fn figure_table<Row>(corner: &str, rows: &[Row], label: fn(&Row) -> String, columns: &[Column<Row>]) -> String {
    let columns = columns.iter().filter(|(_, figure)| rows.iter().any(|row| figure(row).is_some()));
    let mut cells = vec![[corner].into_iter().chain(columns.clone().map(|column| column.0)).map(Into::into).collect()];
    for row in rows {
        let figures = columns.clone().map(|(_, figure)| figure(row).map_or_else(|| "–".into(), rounded));
        cells.push([label(row)].into_iter().chain(figures).collect());
    }
    markdown(&cells)
}

fn target_table(workloads: &[Times], sets: &[SetTimes]) -> String {
    let mut cells = vec![["measure", "target", "reached", "met"].map(String::from).to_vec()];
    for target in targets(workloads, sets) {
        let bound = match target.bound {
            Bound::AtLeast(least) => format!("≥ {least}"),
            Bound::AtMost(most) => format!("≤ {most}"),
        };
        let verdict = if target.is_met() { "yes" } else { "**no**" };
        cells.push(vec![target.measure, bound, rounded(target.reached), verdict.into()]);
    }
    markdown(&cells)
}

/// The first row holds the headings. The first column is aligned left, and the others right.
fn markdown(cells: &[Vec<String>]) -> String {
    let width = |column: usize| cells.iter().map(|row| row[column].chars().count()).fold(3, usize::max);
    let line = |cell: &dyn Fn(usize, usize) -> String| -> String {
        (0..cells[0].len()).map(|column| format!("| {} ", cell(column, width(column)))).chain(["|\n".into()]).collect()
    };
    let mut lines: Vec<String> = (cells.iter())
        .map(|row| {
            line(&|column, width| match column {
                0 => format!("{:<width$}", row[column]),
                _ => format!("{:>width$}", row[column]),
            })
        })
        .collect();
    lines.insert(1, line(&|column, width| format!("{:->width$}", if column == 0 { "-" } else { ":" })));
    lines.concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_leaves_out_empty_columns_and_marks_empty_cells() {
        let rows = [
            Times { name: "a".into(), nanoseconds: [(Tera, 1500.0), (Askama, 20.0)].into() },
            Times { name: "b".into(), nanoseconds: [(Tera, 250_000.0)].into() },
        ];
        let expected = "\
| name | Tera | Askama |
| ---- | ---: | -----: |
| a    | 1.50 | 0.0200 |
| b    |  250 |      – |
";
        assert_eq!(figure_table("name", &rows, |row| row.name.clone(), FROM_STRUCTS), expected);
    }
}
