//! The files that `render` replaces: its output and MaxBot's state.

use std::fs;

use super::Sandbox;

const COUNTER: &[u8] = b"{% set slots.n = slots.n|default(0) + 1 %}{{ slots.n }}";

#[test]
fn a_failure_keeps_the_old_output_and_leaves_nothing_behind() {
    let sandbox = Sandbox::new(&[("good", b"new"), ("bad", b"{{ 'x' * 1000000 }}{{ a.b }}"), ("out", b"old")]);
    sandbox.refuses("render bad -o out", "undefined");
    sandbox.refuses("render good -o missing/out", "cannot write `missing/out`");
    sandbox.refuses("render good -o .", "directory");
    assert_eq!((&*sandbox.read("out"), fs::read_dir(sandbox.path("")).unwrap().count()), ("old", 3));
    assert_eq!((&*sandbox.output("render good -o out"), &*sandbox.read("out")), ("", "new"));
    assert_eq!(sandbox.output("render good -o -"), "new");
}

#[test]
#[cfg(unix)]
fn permissions_and_links_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::new(&[("t", b"new"), ("real/out", b"old")]);
    let mode = |name| fs::metadata(sandbox.path(name)).unwrap().permissions().mode() & 0o777;
    fs::set_permissions(sandbox.path("real/out"), fs::Permissions::from_mode(0o750)).unwrap();
    symlink("real/out", sandbox.path("link")).unwrap();
    sandbox.output("render t -o link");
    sandbox.output("render t -o fresh");
    assert_eq!((&*sandbox.read("real/out"), mode("real/out"), mode("fresh")), ("new", 0o750, mode("t")));
    // The link leads to a pipe, which must be written to.
    symlink("/dev/stdout", sandbox.path("pipe")).unwrap();
    assert_eq!(sandbox.output("render t -o pipe"), "new");
}

#[test]
fn runs_at_the_same_time_lose_no_update() {
    let sandbox = Sandbox::new(&[("t", COUNTER)]);
    let runs: Vec<_> = (0..16).map(|_| sandbox.spawn("render t --state s.json")).collect();
    let count = |run: std::process::Child| String::from_utf8(run.wait_with_output().unwrap().stdout).unwrap().parse();
    let mut counts: Vec<u32> = runs.into_iter().map(|run| count(run).unwrap()).collect();
    counts.sort_unstable();
    assert_eq!(counts, Vec::from_iter(1..=16));
    assert_eq!(sandbox.read("s.json"), "{\"slots\":{\"n\":16},\"user\":{}}\n");
}

#[test]
fn an_unreadable_state_is_an_error_and_stays_untouched() {
    for state in [&b"{\"slots\": "[..], b"", b"[]", b"{\"user\": 1}", b"\xe9"] {
        let sandbox = Sandbox::new(&[("t", COUNTER), ("s.json", state)]);
        sandbox.refuses("render t --state s.json", "s.json");
        assert_eq!(fs::read(sandbox.path("s.json")).unwrap(), state);
    }
}

#[test]
fn only_a_whole_success_changes_the_state() {
    let before = r#"{"note": 100000000000000000001, "slots": {"n": 1}}"#;
    let sandbox = Sandbox::new(&[("t", COUNTER), ("bad", b"{% set slots.n = 9 %}{{ a }}"), ("s", before.as_bytes())]);
    sandbox.refuses("render bad --state s", "undefined");
    sandbox.refuses("render t --state s -o missing/out", "cannot write");
    assert_eq!(sandbox.read("s"), before);
    sandbox.output("render t --state s -o out");
    assert_eq!(sandbox.read("s"), "{\"note\":100000000000000000001,\"slots\":{\"n\":2},\"user\":{}}\n");
}

/// Users have such files, so this text must never change.
#[test]
fn a_state_of_the_first_release_is_read_and_written_unchanged() {
    let stored = concat!(
        r#"{"other":[1],"slots":{"z":"é\n\"<","a":[true,null,{}],"big":-100000000000000000001,"float":1.0},"#,
        r#""user":{"1":1e+22}}"#,
        "\n"
    );
    let template = b"{{ slots.z }} {{ slots.a }} {{ slots.big }} {{ slots.float }} {{ user['1'] }}";
    let sandbox = Sandbox::new(&[("t", template), ("s", stored.as_bytes())]);
    assert_eq!(sandbox.output("render t --state s"), "é\n\"< [True, None, {}] -100000000000000000001 1.0 1e+22");
    assert_eq!(sandbox.read("s"), stored);
}

#[test]
fn a_state_that_could_not_be_read_again_is_not_saved() {
    // Each of these characters takes six bytes in JSON.
    let sandbox = Sandbox::new(&[
        ("text", br"{% set slots.a = '\x01' * 200000 %}"),
        ("number", b"{% set slots.a = 10 ** 5000 %}"),
        ("s", b"{}"),
    ]);
    sandbox.refuses("render text --state s --max-memory 1M", "cannot save the state in `s`");
    sandbox.refuses("render number --state s", "cannot save the state in `s`");
    assert_eq!(sandbox.read("s"), "{}");
}
