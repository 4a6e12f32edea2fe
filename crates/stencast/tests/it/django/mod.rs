//! The `django` dialect. The examples in `docs/django.md` show each tag and filter; these tests hold the corners.

mod conditions;
mod filters;
mod host;
mod limits;
mod scopes;
mod syntax;
mod tags;

use serde_json::Value;
use stencast::{Dialect, Environment, Error};

fn environment(templates: &[(&str, &str)]) -> Environment {
    let mut env = Environment::with_dialect(Dialect::Django);
    env.set_now("2030-06-15T12:00:00").unwrap();
    for &(name, source) in templates {
        env.add_template(name, source).unwrap();
    }
    env
}

/// Renders each source beside `templates`, with and without the optimiser.
#[track_caller]
fn check_with(templates: &[(&str, &str)], data: &Value, cases: &[(&str, &str)]) {
    let mut env = environment(templates);
    for optimize in [true, false] {
        env.set_optimize(optimize);
        for &(source, expected) in cases {
            let output = env.render_str(source, data).unwrap_or_else(|error| panic!("{source}: {error}"));
            assert_eq!(output, expected, "{source}");
        }
    }
}

#[track_caller]
fn check(data: &Value, cases: &[(&str, &str)]) {
    check_with(&[], data, cases);
}

#[track_caller]
fn failure(source: &str) -> Error {
    environment(&[]).render_str(source, ()).expect_err(source)
}
