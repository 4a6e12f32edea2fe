//! Which files of cases a command line asks for.

use std::env;

use anyhow::Result;
use stencast_peers::cases::CaseSet;

use crate::repository;

/// Names files or folders of cases, separated as in `PATH`, for commands that are given none.
const CASES_VARIABLE: &str = "STENCAST_BENCH_CASES";

/// Whether a command-line argument names cases. A workload's name or a filter has neither a folder nor an extension.
pub fn names_cases(argument: &str) -> bool {
    argument.contains(['/', '.']) && repository().join(argument).exists()
}

/// The sets that `arguments` name, or else those that the environment names.
///
/// A relative path starts at the top of the repository, because `cargo bench` changes the current folder.
pub fn case_sets(arguments: &[String]) -> Result<Vec<CaseSet>> {
    let mut paths: Vec<_> = arguments.iter().filter(|argument| names_cases(argument)).map(Into::into).collect();
    if paths.is_empty() {
        paths.extend(env::var_os(CASES_VARIABLE).iter().flat_map(env::split_paths));
    }
    let mut sets = Vec::new();
    for path in paths {
        sets.extend(CaseSet::read_all(&repository().join(path))?);
    }
    sets.retain(|set| !set.cases.is_empty());
    Ok(sets)
}
