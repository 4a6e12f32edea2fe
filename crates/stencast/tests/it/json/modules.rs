use serde_json::json;
use stencast::{EmbeddedLoader, ErrorKind, Limits, Result};

use super::{check, compact, environment};

const MODULES: [(&str, &str); 6] = [
    ("base", r#"{"$module": "base", "$template": {"n": 1, "list": [1], "o": {"list": [1], "x": 1}}}"#),
    ("more", r#"{"$module": "more", "$template": {"^list": [2], "o": {"^list": [2]}, "$fixed": [2]}}"#),
    ("files/a.modl", r#"{"$module": "a", "$scope": {"v": "a", "w": "a"}, "$template": {"a": "{{[v, w, u]}}"}}"#),
    ("b", r#"{"$MODULE": "b", "$scope": {"v": "b", "u": "{{w ?? 'b'}}"}}"#),
    (
        "later",
        r#"{"$module": "later", "$scope": {"open": "{{'{{'}}"}, "$template": {
            "own": "{{open}}1 + 1}}", "data": "{{text}}", "{{open}}#1..2}}": {"list": ["{{open}}value}}"]}}}"#,
    ),
    ("plain", r#"{"$template": {}}"#),
];

fn extend(directives: &str) -> Result<String> {
    let mut env = environment();
    for (name, source) in MODULES {
        env.add_template(name, source)?;
    }
    env.add_template("main", format!("{{{directives}}}"))?;
    env.get_template("main")?.render(json!({"text": "{{1 + 1}}"})).map(|output| compact(&output))
}

#[test]
fn modules_merge_in_order() {
    check(
        extend,
        r#"
        "$extend": "base" → {"n":1,"list":[1],"o":{"list":[1],"x":1}}
        "$extend": ["base", "more", "base"] → {"n":1,"list":[2,1,1],"o":{"list":[2,1,1],"x":1},"fixed":[2]}
        "$extend": "more", "$template": {"fixed": [3], "o": {"^list": [3]}} → {"list":[2],"o":{"list":[3,2]},"fixed":[2]}
        "$extend": "more", "$template": {"$fixed": [3], "$o": {}} → {"list":[2],"o":{},"fixed":[3]}
        "$extend": "base", "$template": {"z": 0, "o": {"x": null, "list": [2]}, "list": null} → {"n":1,"o":{"list":[1,2]},"z":0}
        "#,
    );
}

#[test]
fn the_files_template_is_merged_before_it_is_expanded() {
    check(
        extend,
        r#"
        "$extend": "base", "$template": {"list": "{{[2]}}", "o": {"list": "{{[2]}}"}} → {"n":1,"list":[2],"o":{"list":[2],"x":1}}
        "$extend": "base", "$template": {"list": ["{{[2]}}"], "o": "{{{y: 2}}}"} → {"n":1,"list":[1,2],"o":{"y":2}}
        "$extend": "base", "$template": {"{{'list'}}": "{{[2]}}", "{{?1}}": {"n": 2}, "n": 3, "o": 0} → {"n":2,"list":[1,2],"o":0}
        "$extend": "base", "$template": [] → error: after `$extend`, `$template` must be an object
        "#,
    );
}

#[test]
fn what_modules_made_is_expanded_again_unless_it_is_data() {
    assert_eq!(extend(r#""$extend": "later""#).unwrap(), r#"{"own":2,"data":"{{1 + 1}}","list":[1,2]}"#);
}

#[test]
fn scopes_become_visible_in_turn() {
    check(
        extend,
        r#"
        "$extend": ["a", "b"], "$template": {"own": "{{[v, w, u]}}"} → {"a":["a","a",null],"own":["b","a","b"]}
        "$extend": ["b", "a"] → {"a":["a","a","b"]}
        "$extend": "a", "$scope": {"v": "file"} → {"a":["file","a",null]}
        "#,
    );
}

#[test]
fn names_are_interpolated() {
    check(
        extend,
        r#"
        "$scope": {"names": ["b", "a"]}, "$extend": "{{names}}" → {"a":["a","a","b"]}
        "$extend": ["{{null}}", "{{['b']}}", "{{'A'.toLowerCase()}}"] → {"a":["a","a","b"]}
        "$extend": "{{nothing}}", "$template": {"a": 1} → {"a":1}
        "$extend": "{{1}}" → error: expected the name of a module, found a number
        "$extend": "plain" → error: has no `$module`
        "$extend": "main" → error: has no `$module`
        "$extend": "a", "$module": "main" → error: a module cannot have `$extend`
        "#,
    );
    assert_eq!(extend(r#""$extend": "absent""#).unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn a_loader_finds_a_module_by_its_declared_name() {
    let mut env = environment();
    env.add_loader(EmbeddedLoader::new(&[
        ("broken.json", b"{"),
        ("lib/one.modl", br#"{"$module": "shared", "$template": {"a": 1}}"#),
        ("main.templ", br#"{"$extend": "shared"}"#),
    ]));
    assert_eq!(compact(&env.get_template("main.templ").unwrap().render(()).unwrap()), r#"{"a":1}"#);
}

#[test]
fn a_module_renders_on_its_own() {
    assert_eq!(extend(r#""$module": "m", "$scope": {"a": 1}, "$template": {"b": "{{a}}"}"#).unwrap(), r#"{"b":1}"#);
}

#[test]
fn the_search_for_a_module_parses_no_more_than_one_template_may_have() {
    let mut env = environment();
    env.set_limits(Limits::untrusted());
    env.add_loader(EmbeddedLoader::new(Vec::leak(vec![
        ("a.json", &br#"{"$module": "early"}"#[..]),
        ("b.json", Vec::leak(b"]".repeat(600_000))),
        ("c.json", Vec::leak(b"]".repeat(600_000))),
        ("d.json", br#"{"$module": "late"}"#),
    ])));
    assert_eq!(env.get_template("early").unwrap().name(), "a.json");
    assert_eq!(env.get_template("late").unwrap_err().kind(), ErrorKind::Limit);
    env.set_limits(Limits::default());
    assert_eq!(env.get_template("late").unwrap().name(), "d.json");
}
