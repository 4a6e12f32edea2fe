//! `cargo bench -p stencast-benches [-- FILTER | -- CASES...]`

use anyhow::Result;
use stencast_benches::quick::{self, Effort};
use stencast_benches::{selection, tables, thorough};
use stencast_peers::workload::Workload;

fn main() -> Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    // Criterion would take a path for a filter, and refuses a second one.
    if !arguments.iter().any(|argument| selection::names_cases(argument)) {
        let mut criterion = thorough::criterion().configure_from_args();
        for workload in Workload::read_all()? {
            thorough::run(&mut criterion, &workload)?;
        }
        criterion.final_summary();
    }
    let sets: Vec<_> =
        selection::case_sets(&arguments)?.iter().map(|set| quick::time_set(set, Effort::REPORTED_CASE)).collect();
    if !sets.is_empty() {
        print!("{}", tables::all(&[], &sets));
    }
    Ok(())
}
