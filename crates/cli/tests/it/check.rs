use serde_json::{Value, json};

use super::Sandbox;

fn site() -> Sandbox {
    Sandbox::new(&[
        ("site/base.html", b"<a href={{ url }}>"),
        ("site/latin.txt", b"caf\xe9"),
        ("site/mail/fine.html", b"{% extends 'base.html' %}"),
        ("site/names.html", b"{% include 'bse.html' %}\n{% if a %}{{ a|uper is od }}{% endif %}"),
        ("site/syntax.html", b"{{ 1 + }}\n{{ ) }}"),
    ])
}

#[test]
fn every_finding_in_a_folder_is_listed_with_its_path() {
    let outcome = site().run("check site --json", b"");
    let findings: Vec<Value> = serde_json::from_str(&outcome.stdout).unwrap();
    let places: Vec<_> =
        findings.iter().map(|found| json!([found["severity"], found["file"], found["line"]])).collect();
    let expected = json!([
        ["warning", "site/base.html", 1],
        ["error", "site/latin.txt", 1],
        ["error", "site/names.html", 1],
        ["error", "site/names.html", 2],
        ["error", "site/names.html", 2],
        ["error", "site/syntax.html", 1],
        ["error", "site/syntax.html", 2],
    ]);
    assert_eq!(json!(places), expected);
    assert_eq!(findings[2]["help"], "did you mean `base.html`?");
    assert_eq!((outcome.status, &*outcome.stderr), (1, "error: found 6 errors and 1 warning in 5 templates\n"));
}

#[test]
fn a_warning_is_not_a_failure() {
    let report = site().output("check site/base.html");
    assert!(report.starts_with("warning: ") && report.contains("--> site/base.html:1:12"), "{report}");
}

#[test]
fn part_of_a_site_can_be_checked() {
    assert_eq!(site().output("check site/mail --templates site --json"), "[]\n");
    assert_eq!(site().run("check site/mail", b"").status, 1);
    assert!(site().run("check nowhere", b"").stdout.contains("cannot read `nowhere`"));
}

#[test]
fn errors_count_even_if_the_pipe_is_closed() {
    let sandbox = site();
    let mut child = sandbox.spawn("check site");
    drop(child.stdout.take());
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(1));
}
