//! The peers that compile templates into the program: Askama and Sailfish.
//!
//! Askama reads the workloads' own templates. Sailfish has another language, so its versions are in `templates/`.

use std::hint::black_box;

use anyhow::Result;

use crate::data::{Fortunes, Table, Teams};
use crate::job::{Contender, Job};
use crate::workload::Workload;

/// Defines a module whose `jobs` renders one workload with both engines, from borrowed fields of `$data`.
macro_rules! compiled_workload {
    ($module:ident, $data:ty, $askama:tt, $sailfish:tt, { $($field:ident: $kind:ty),* }) => {
        mod $module {
            use super::*;

            #[derive(askama::Template)]
            #[template(path = $askama)]
            struct Askama<'a> {
                $($field: &'a $kind),*
            }

            #[derive(sailfish::Template)]
            #[template(path = $sailfish)]
            struct Sailfish<'a> {
                $($field: &'a $kind),*
            }

            pub fn jobs(workload: &Workload) -> Result<Vec<Job<'static>>> {
                let (for_askama, for_sailfish): ($data, $data) = (workload.context()?, workload.context()?);
                Ok(vec![
                    workload.peer_job(Contender::Askama, move || {
                        let data = black_box(&for_askama);
                        askama::Template::render(&Askama { $($field: &data.$field),* })
                    })?,
                    workload.peer_job(Contender::Sailfish, move || {
                        let data = black_box(&for_sailfish);
                        sailfish::Template::render(&Sailfish { $($field: &data.$field),* })
                    })?,
                ])
            }
        }
    };
}

compiled_workload!(table, Table, "table/main.html", "table.stpl", { table: [Vec<u32>] });
compiled_workload!(teams, Teams, "teams/main.html", "teams.stpl", { year: u16, teams: [crate::data::Team] });
compiled_workload!(fortunes, Fortunes, "fortunes/main.html", "fortunes.stpl", { items: [crate::data::Fortune] });

pub fn jobs(workload: &Workload) -> Result<Vec<Job<'static>>> {
    match workload.name {
        "table" => table::jobs(workload),
        "teams" => teams::jobs(workload),
        "fortunes" => fortunes::jobs(workload),
        _ => Ok(Vec::new()),
    }
}
