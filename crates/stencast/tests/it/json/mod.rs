//! The `json` dialect.

mod errors;
mod expansion;
mod expressions;
mod functions;
mod host;
mod limits;
mod modules;

use serde_json::json;
use stencast::{Dialect, Environment, Result};

fn environment() -> Environment {
    Environment::with_dialect(Dialect::Json)
}

/// `output` without its indentation, once it is known to be JSON.
fn compact(output: &str) -> String {
    serde_json::from_str::<serde_json::Value>(output).expect("the output is JSON");
    output.lines().map(|line| line.trim_start().replacen("\": ", "\":", 1)).collect()
}

fn render_with(file: &str, data: &serde_json::Value) -> Result<String> {
    environment().render_str(file, data).map(|output| compact(&output))
}

fn render(file: &str) -> Result<String> {
    render_with(file, &json!({}))
}

/// A file whose output is an array of the value of `expression`.
fn file_of(expression: &str) -> String {
    json!({ "$template": [format!("{{{{[{expression}]}}}}")] }).to_string()
}

fn evaluate(expression: &str) -> Result<String> {
    render(&file_of(expression)).map(|array| array[1..array.len() - 1].to_owned())
}

fn expand(template: &str) -> Result<String> {
    render(&format!(r#"{{"$template": {template}}}"#))
}

/// Each line of `table` is an input, ` → `, and either the output or `error: ` and a part of the message.
#[track_caller]
fn check(run: impl Fn(&str) -> Result<String>, table: &str) {
    let mut failures = Vec::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let (input, expected) = line.split_once(" → ").expect("each line has an arrow");
        match (run(input), expected.strip_prefix("error: ")) {
            (Ok(output), None) if output == expected => {}
            (Err(error), Some(part)) if error.message().contains(part) => {}
            (Ok(output), _) => failures.push(format!("{line}\n  gave {output}")),
            (Err(error), _) => failures.push(format!("{line}\n  failed: {}", error.message())),
        }
    }
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}
