//! The workloads as an SVG bar chart, which Stencast itself renders from `chart.svg.j2`.

use anyhow::Result;
use serde::Serialize;
use stencast_peers::job::Contender;

use crate::figures::{Times, rounded};

/// Each bar's contender, label and colour.
const SERIES: [(Contender, &str, &str); 6] = [
    (Contender::Stencast, "Stencast, serde", "#0b6bcb"),
    (Contender::StencastInPlace, "Stencast, derive", "#5aa7f0"),
    (Contender::MiniJinja, "MiniJinja", "#c2571a"),
    (Contender::Tera, "Tera", "#e0a030"),
    (Contender::Askama, "Askama (compiled)", "#7a828c"),
    (Contender::Sailfish, "Sailfish (compiled)", "#b4bac2"),
];

#[derive(Serialize)]
struct Chart<'t> {
    groups: Vec<Group<'t>>,
}

#[derive(Serialize)]
struct Group<'t> {
    name: &'t str,
    bars: Vec<Bar>,
}

#[derive(Serialize)]
struct Bar {
    label: &'static str,
    colour: &'static str,
    microseconds: String,
    /// The time as a fraction of the slowest in the group.
    share: f64,
}

/// One group of bars for each workload, each group on a scale of its own.
pub fn svg(workloads: &[Times]) -> Result<String> {
    let mut env = stencast::Environment::new();
    env.add_template("chart.svg", include_str!("chart.svg.j2"))?;
    Ok(env.get_template("chart.svg")?.render(&Chart { groups: workloads.iter().map(group).collect() })? + "\n")
}

fn group(workload: &Times) -> Group<'_> {
    let timed = SERIES.iter().filter_map(|&(who, label, colour)| Some((workload.fastest(&[who])?, label, colour)));
    let slowest = timed.clone().map(|(time, ..)| time).fold(0.0, f64::max);
    let bar =
        |(time, label, colour)| Bar { label, colour, microseconds: rounded(time / 1000.0), share: time / slowest };
    Group { name: &workload.name, bars: timed.map(bar).collect() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bars_are_as_long_as_their_times() {
        let nanoseconds = [(Contender::Stencast, 1000.0), (Contender::Tera, 4000.0)].into();
        let svg = svg(&[Times { name: "page".into(), nanoseconds }]).unwrap();
        assert!(svg.contains(r##"width="110.0" height="12" fill="#0b6bcb""##), "{svg}");
        assert!(svg.contains(r##"width="440.0" height="12" fill="#e0a030""##), "{svg}");
    }
}
