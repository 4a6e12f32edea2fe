//! The peers that load templates at run time: MiniJinja and Tera.

use std::hint::black_box;

use anyhow::Result;
use minijinja::value::Serde;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::job::{Contender, Job};
use crate::workload::Workload;

pub fn jobs<T: Serialize + DeserializeOwned + 'static>(workload: &Workload) -> Result<Vec<Job<'_>>> {
    let mut jobs = minijinja_jobs::<T>(workload)?;
    jobs.extend(tera_jobs::<T>(workload)?);
    Ok(jobs)
}

fn minijinja_jobs<T: Serialize + DeserializeOwned + 'static>(workload: &Workload) -> Result<Vec<Job<'_>>> {
    let mut env = minijinja::Environment::new();
    env.set_unknown_method_callback(minijinja_contrib::pycompat::unknown_method_callback);
    load(&mut env, workload)?;
    let (env_for_converted, mut env_for_loading) = (env.clone(), env.clone());
    let context: T = workload.context()?;
    let converted = minijinja::Value::from(Serde(&context));
    Ok(vec![
        workload.peer_job(Contender::MiniJinja, move || {
            env.get_template(&workload.entry)?.render(Serde(black_box(&context)))
        })?,
        workload.peer_job(Contender::MiniJinjaConverted, move || {
            env_for_converted.get_template(&workload.entry)?.render(black_box(&converted).clone())
        })?,
        Job::new(Contender::MiniJinjaLoad, move || load(&mut env_for_loading, workload)),
    ])
}

fn load<'w>(env: &mut minijinja::Environment<'w>, workload: &'w Workload) -> Result<(), minijinja::Error> {
    workload.templates.iter().try_for_each(|(name, source)| env.add_template(name, source))
}

fn tera_jobs<T: Serialize + DeserializeOwned + 'static>(workload: &Workload) -> Result<Vec<Job<'_>>> {
    let mut tera = tera::Tera::new();
    // Tera's language is not quite Jinja, and it sits out the workloads that it cannot load as they are written.
    if tera.add_raw_templates(workload.templates.iter().map(|(name, source)| (name, source))).is_err() {
        return Ok(Vec::new());
    }
    let tera_for_converted = tera.clone();
    let context: T = workload.context()?;
    let converted = tera::Context::from_serialize(&context)?;
    Ok(vec![
        workload.peer_job(Contender::Tera, move || {
            tera.render(&workload.entry, &tera::Context::from_serialize(black_box(&context))?)
        })?,
        workload.peer_job(Contender::TeraConverted, move || {
            tera_for_converted.render(&workload.entry, black_box(&converted))
        })?,
    ])
}
