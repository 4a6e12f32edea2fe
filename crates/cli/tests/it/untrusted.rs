//! `stencast batch --untrusted`, in a process that may map no more than 1 GiB.

use std::io::{Seek, Write};
use std::process::Command;

use serde_json::{Map, Value, json};

use crate::runaways;

/// A debug build would wait for its deadline in most cases, so it gets smaller limits.
const SMALLER: &str = if cfg!(debug_assertions) { "--max-steps 60000 --max-memory 1M --max-output 64K" } else { "" };

/// Sends each of `requests`, checks that a harmless one is served after each, and returns their errors.
fn errors(flags: &str, requests: &[Value]) -> Vec<Value> {
    let harmless = json!({"templates": {"t": "served"}, "template": "t"});
    let mut input = tempfile::tempfile().unwrap();
    requests.iter().for_each(|request| input.write_all(format!("{request}\n{harmless}\n").as_bytes()).unwrap());
    input.rewind().unwrap();
    let script = format!(r#"ulimit -v 1048576 && exec "$0" batch --untrusted {flags}"#);
    let ended = Command::new("sh").args(["-c", &script, env!("CARGO_BIN_EXE_stencast")]).stdin(input).output().unwrap();
    let replies: Vec<Value> =
        serde_json::Deserializer::from_slice(&ended.stdout).into_iter().map(Result::unwrap).collect();
    assert!(ended.status.success(), "{} after {} replies", ended.status, replies.len());
    assert_eq!(replies.len(), 2 * requests.len());
    assert!(replies.chunks(2).all(|pair| pair[1]["output"] == "served"));
    replies.chunks(2).map(|pair| pair[0]["error"].clone()).collect()
}

#[test]
fn every_runaway_gets_its_error_and_the_next_line_is_served() {
    let request = |runaway: runaways::Runaway| {
        let templates: Map<_, _> =
            runaway.templates.into_iter().map(|(name, text)| (name.into(), text.into())).collect();
        json!({"dialect": runaway.dialect, "templates": templates, "template": "main", "context": runaway.context})
    };
    let requests: Vec<_> = runaways::all().into_iter().map(request).collect();
    for (request, error) in requests.iter().zip(errors(SMALLER, &requests)) {
        assert_eq!(error["kind"], "limit", "{:.200}: {error}", request["templates"].to_string());
    }
}

#[test]
fn a_request_cannot_raise_the_limits_or_get_around_them() {
    let request = |source: &str, options| json!({"templates": {"t": source}, "template": "t", "options": options});
    let long_name = "n".repeat(300);
    let requests = [
        request("{% for i in range(2**62) %}{% endfor %}", json!({})),
        request("{{ 'a' * 70000000 }}", json!({})),
        request("{% for i in range(17000) %}{{ 'a' * 1000 }}{% endfor %}", json!({})),
        request("", json!({"max_steps": 1})),
        request("", json!({"line_comment_prefix": long_name})),
        json!({"templates": {&long_name: ""}, "template": long_name}),
    ];
    let kinds: Vec<_> = errors("", &requests).iter().map(|error| error["kind"].clone()).collect();
    assert_eq!(kinds, ["limit", "limit", "limit", "request", "request", "request"]);
}
