//! Stencast's side of the comparison.

use std::hint::black_box;
use std::sync::Barrier;
use std::thread;
use std::time::Duration;

use anyhow::{Result, ensure};
use serde::Serialize;
use serde::de::DeserializeOwned;
use stencast::{Data, Dialect, Environment, InPlace, Syntax, Undefined, Value};
use stencast_peers::cases::Case;
use stencast_peers::job::{Contender, Job, time_rounds};
use stencast_peers::workload::Workload;

use crate::dialects::dialect_job;

pub(crate) mod data {
    stencast_peers::define_data!(serde::Serialize, serde::Deserialize, stencast::Data);
}

/// Each of Stencast's ways to render or load `workload`. Each output has been compared with the expected one.
pub fn workload_jobs(workload: &Workload) -> Result<Vec<Job<'_>>> {
    let mut jobs = match workload.name {
        "table" => jobs::<data::Table>(workload),
        "teams" => jobs::<data::Teams>(workload),
        "fortunes" => jobs::<data::Fortunes>(workload),
        "shop" => jobs::<data::Shop>(workload),
        "thread" => jobs::<data::Thread>(workload),
        "rules" => jobs::<data::Rules>(workload),
        _ => jobs::<serde_json::Value>(workload),
    }?;
    jobs.extend(dialect_job(workload)?);
    Ok(jobs)
}

fn jobs<T: Serialize + DeserializeOwned + Data + Sync + 'static>(workload: &Workload) -> Result<Vec<Job<'_>>> {
    let templates = || workload.templates.iter().map(|(name, source)| (name, source));
    let inputs = || -> Result<(Environment, T)> {
        let mut env = Environment::new();
        load(&mut env, templates())?;
        Ok((env, workload.context()?))
    };
    let entry = workload.entry.as_str();
    let through_serde = || {
        let (env, context) = inputs()?;
        anyhow::Ok(move || env.get_template(entry)?.render(black_box(&context)))
    };
    let in_place = {
        let (env, context) = inputs()?;
        move || env.get_template(entry)?.render(InPlace(black_box(&context)))
    };
    let converted = {
        let (env, context) = inputs()?;
        let context = Value::from_serialize(&context)?;
        move || env.get_template(entry)?.render(black_box(&context))
    };
    let into_buffer = {
        let (env, context) = inputs()?;
        move |buffer: &mut String| {
            buffer.clear();
            env.get_template(entry)?.render_into(InPlace(black_box(&context)), buffer)
        }
    };

    let mut buffer = String::new();
    into_buffer(&mut buffer)?;
    for output in [&through_serde()?()?, &in_place()?, &converted()?, &buffer] {
        ensure!(*output == workload.expected, "Stencast does not print {}/expected.out, but:\n{output}", workload.name);
    }

    let mut env_for_loading = Environment::new();
    Ok(vec![
        Job::new(Contender::Stencast, through_serde()?),
        Job::new(Contender::StencastInPlace, in_place),
        Job::new(Contender::StencastConverted, converted),
        Job::new(Contender::StencastReusedBuffer, move || into_buffer(&mut buffer)),
        Job::new(Contender::StencastLoad, move || load(&mut env_for_loading, templates())),
        on_threads(Contender::StencastOneThread, 1, through_serde()?),
        on_threads(Contender::StencastTwoThreads, 2, through_serde()?),
    ])
}

/// Parses, compiles and links the templates. Linking waits for a template's first use, so each is also fetched.
fn load<'t>(
    env: &mut Environment,
    mut templates: impl Iterator<Item = (&'t String, &'t String)> + Clone,
) -> stencast::Result<()> {
    templates.clone().try_for_each(|(name, source)| env.add_template(name, source))?;
    templates.try_for_each(|(name, _)| env.get_template(name).map(drop))
}

/// A job in which each of `count` threads does every round. It takes as long as the slowest of them.
fn on_threads<'a, R>(contender: Contender, count: usize, work: impl Fn() -> R + Sync + 'a) -> Job<'a> {
    let time = move |rounds| {
        let start = Barrier::new(count);
        let run = || {
            // A new thread's first render sets up memory that the later ones reuse.
            work();
            start.wait();
            time_rounds(rounds, &work)
        };
        thread::scope(|scope| {
            let threads: Vec<_> = (0..count).map(|_| scope.spawn(run)).collect();
            threads
                .into_iter()
                .map(|thread| thread.join().expect("rendering never panics"))
                .fold(Duration::ZERO, Ord::max)
        })
    };
    Job { contender, time: Box::new(time) }
}

/// The jobs that render and load `case`, or why Stencast cannot render it.
pub fn case_jobs(case: &Case) -> Result<[Job<'_>; 2]> {
    let (mut env, mut env_for_loading) = (environment(case)?, environment(case)?);
    load(&mut env, case.templates.iter())?;
    let render = move || env.get_template(&case.template)?.render(black_box(&case.context));
    render()?;
    Ok([
        Job::new(Contender::Stencast, render),
        Job::new(Contender::StencastLoad, move || load(&mut env_for_loading, case.templates.iter())),
    ])
}

fn environment(case: &Case) -> Result<Environment> {
    let options = &case.options;
    let mut env = Environment::with_dialect(if case.is_chat() { Dialect::Chat } else { Dialect::Jinja });
    env.set_syntax(
        Syntax::new()
            .trim_blocks(options.trim_blocks.unwrap_or(case.is_chat()))
            .lstrip_blocks(options.lstrip_blocks.unwrap_or(case.is_chat()))
            .keep_trailing_newline(options.keep_trailing_newline.unwrap_or(false)),
    )?;
    env.set_undefined(match options.undefined.as_deref() {
        Some("strict") => Undefined::Strict,
        Some("chainable") => Undefined::Chainable,
        Some("debug") => Undefined::Debug,
        _ => Undefined::Lenient,
    });
    if let Some(escapes) = options.autoescape {
        env.set_autoescape(escapes);
    }
    if let Some(now) = &options.now {
        env.set_now(now)?;
    }
    Ok(env)
}
