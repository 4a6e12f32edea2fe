use serde_json::json;
use stencast::{ErrorKind, Limits, Result};

use super::{environment, file_of};

/// Renders on a thread with the stack that Rust gives a new one, under limits that need no clock.
fn render_limited(file: String) -> Result<String> {
    let render = move || {
        let mut env = environment();
        env.set_limits(Limits::default().max_steps(1_000_000).max_memory(8 << 20));
        env.render_str(&file, ())
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(render).unwrap().join().unwrap()
}

#[track_caller]
fn assert_refused(file: String) {
    let shown: String = file.chars().take(120).collect();
    assert_eq!(render_limited(file).err().map(|error| error.kind()), Some(ErrorKind::Limit), "{shown}");
}

fn nest(opener: &str, inner: &str, closer: &str, depth: usize) -> String {
    format!("{}{inner}{}", opener.repeat(depth), closer.repeat(depth))
}

const NESTED_FILES: [(&str, &str); 4] =
    [("[", "]"), (r#"{"a":"#, "}"), (r#"{"{{?1}}":"#, "}"), (r#"{"{{#[1]}}":"#, "}")];
const NESTED_EXPRESSIONS: [(&str, &str); 9] = [
    ("(", ")"),
    ("[", "]"),
    ("{a:", "}"),
    ("-", ""),
    ("abs(", ")"),
    ("", "+1"),
    ("", "?.a"),
    ("0?0:", ""),
    ("[1].count(x=>", ")"),
];

#[test]
fn deep_source_works_up_to_the_limit_and_is_refused_beyond() {
    for (opener, closer) in NESTED_FILES {
        let file = |depth| format!(r#"{{"$extend": [], "$template": {{"a": {}}}}}"#, nest(opener, "{}", closer, depth));
        assert!(render_limited(file(125)).is_ok(), "{opener}");
        assert_refused(file(5_000));
    }
    for (opener, closer) in NESTED_EXPRESSIONS {
        assert!(render_limited(file_of(&nest(opener, "1", closer, 24))).is_ok(), "{opener}{closer}");
        assert_refused(file_of(&nest(opener, "1", closer, 5_000)));
    }
    assert!(render_limited(file_of(&nest("(", "1", ")", 126))).is_ok());
}

#[test]
fn nesting_works_as_far_as_the_host_allows() {
    let run = || {
        let mut env = environment();
        env.set_limits(Limits::default().max_nesting(10_000).max_data_nesting(10_000));
        let render = |file: String| super::compact(&env.render_str(&file, ()).unwrap());
        assert_eq!(render(file_of(&nest("(", "1", ")", 2_000))), "[1]");
        assert_eq!(render(file_of(&nest("abs(", "1", ")", 2_000))), "[1]");
        assert_eq!(render(file_of(&nest("0?0:", "1", "", 2_000))), "[1]");
        assert_eq!(render(file_of(&format!("0 && {}", nest("1+-a.f(...x=>", "1", ")", 500)))), "[false]");
        assert_eq!(render(format!(r#"{{"$template": {}}}"#, nest(r#"{"{{?1}}":"#, "{}", "}", 2_000))), "{}");
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_mistake_deep_inside_is_found_without_retrying() {
    for (opener, closer) in [("f(", ")"), ("a.f(", ")"), ("f((x)=>", ")"), ("f((", "))"), ("a[", "]"), ("1?", ":1")] {
        assert_eq!(render_limited(file_of(&nest(opener, "+", closer, 60))).unwrap_err().kind(), ErrorKind::Syntax);
    }
}

#[test]
fn runaways_meet_a_limit() {
    let doubled_text = "(1..60).reduce(s => s + s, 'ab')";
    let shared = "(1..60).reduce(a => [a, a], [])";
    let big_text = "(1..18).reduce(s => s + s, 'ab')";
    let mut runaways = vec![
        "0..9223372036854775807".to_owned(),
        "(1..2000).map(x => (1..2000).count(y => y))".into(),
        doubled_text.into(),
        "(1..60).reduce(a => a + a, [1])".into(),
        "(1..60).reduce(a => a.append(...a), [1])".into(),
        shared.into(),
        format!("asString({shared})"),
        format!("{shared} == {shared}"),
        "[(1..60).reduce(o => {a: o, b: o}, {})].map(o => o + o)".into(),
        "[[]].map(a => a.append(a))".into(),
        "(1..100000).reduce(a => [a], [])".into(),
        "toHex(1, 9000000000000)".into(),
        "format('%9000000000s', 1)".into(),
        format!("[{big_text}].map(s => s.replace('a', s))"),
        format!("[{big_text}].map(s => (1..1000).join(s))"),
        "parseArray((1..12).reduce(s => s + s, '['))".into(),
    ];
    if cfg!(feature = "regex") {
        runaways.push(format!("[{big_text}].map(s => s.regexReplace('a', s))"));
        runaways.push("'a'.regexMatch('(?i)' + (1..6).reduce(s => s + s, '[ -\u{10ffff}]'))".into());
        runaways.push("(1..15).reduce(s => s + s, 'A').regexMatch('.*[^A-Z]|[A-Z]')".into());
    }
    runaways.iter().for_each(|expression| assert_refused(file_of(expression)));
}

#[test]
fn lambdas_in_strings_meet_the_limits() {
    let call = |lambda: &str| json!({"$scope": {"f": lambda}, "$template": ["{{f(0)}}"]}).to_string();
    assert_refused(call("n => f(n + 1)"));
    assert_refused(call("n => [n].map(m => f(m))"));
    assert_refused(call("n => (1..100000).count(i => ('() => ' + i)())"));
}

#[test]
fn a_key_that_each_round_produces_takes_linear_work() {
    let file = r#"{"$template": {"{{#1..10000}}": {"all": ["{{value}}"], "by": {"{{value}}": 1}}}}"#;
    assert_eq!(render_limited(file.into()).unwrap().lines().count(), 20_006);
}

#[test]
fn wide_source_works() {
    let members: Vec<String> = (0..5_000).map(|index| format!(r#""k{index}": "{{{{{index}}}}}""#)).collect();
    let file = format!(r#"{{"$template": {{{}}}}}"#, members.join(","));
    assert_eq!(render_limited(file).unwrap().lines().count(), 5_002);
    assert_eq!(super::evaluate(&vec!["0"; 5_000].join("||")).unwrap(), "false");
}
