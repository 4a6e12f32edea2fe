use serde_json::json;

use super::{check, environment, expand, render, render_with};

#[test]
fn files() {
    check(
        render,
        r#"
        /* a */ {"b": /**/ 1, "a": [1.0, 1e2, -0.5, -3]} // z → {"b":1,"a":[1.0,100.0,-0.5,-3]}
        {"a": "{{1}}", "$b": null, "$comment": 1, "$scope": {}} → {"a":"{{1}}","$b":null,"$comment":1,"$scope":{}}
        {"a": "\' \/ \" \\ \u00e9 // \x"} → {"a":"\\' / \" \\ é // \\x"}
        {"$SCOPE": {"a": 1}, "$Template": ["{{a}}"], "other": 1} → [1]
        {"$extend": []} → {}
        {"$template": ["{{'it\'s'}}"]} → ["it's"]
        {"a": [1,]} → error: expected a value, found `]`
        {"a": 1,} → error: expected a key in double quotes
        {"a": 01} → error: needless zero
        {"a": --1} → error: unexpected character `-`
        {} {} → error: expected the end of the file
        [1] → error: root of a JSON template must be an object
        {"$template": "a"} → error: `$template` must be an object or an array
        {"$scope": [], "$template": {}} → error: `$scope` must be an object
        {"$files": {}, "$template": {}} → error: `$files` is not supported
        {"$Copy": "other"} → error: `$copy` is not supported
        "#,
    );
}

#[test]
fn the_output_is_indented() {
    let output = environment().render_str("\u{feff}{\"$template\": {\"a\": [1, {}], \"b\": []}}", ());
    assert_eq!(output.unwrap(), "{\n  \"a\": [\n    1,\n    {}\n  ],\n  \"b\": []\n}");
}

#[test]
fn strings() {
    check(
        expand,
        r#"
        ["{{1}}", " {{1}}", "{{1}}{{2}}", "{{ '}}' }}}", "{ {}}"] → [1," 1","12","}}}","{ {}}"]
        ["{{null}} {{true}} {{1.5}} {{2.0}} {{semver('1.8')}} {{{a: [2.0]}}}"] → ["null true 1.5 2 1.8.0 {\"a\":[2.0]}"]
        {"a": "x {{=[1]}} y {{=2}}", "b": "{{=2.0}}"} → {"a":[1],"b":2.0}
        {"{{1}}": 1, "{{=[1.0]}}": 2, "k{{null}}": 3, "{{2.0}}": 4} → {"1":1,"[1.0]":2,"knull":3,"2":4}
        ["{{?true}}"] → error: an action must be an entire key
        {"a{{#[]}}": {}} → error: an action must be an entire key
        {"{{?1}} ": {}} → error: an action must be an entire key
        ["{{1"] → error: never closed
        "#,
    );
}

#[test]
fn actions_in_objects() {
    check(
        expand,
        r#"
        {"a": 1, "{{?1}}": {"b": 2, "{{?0}}": {"c": 3}}, "d": 4} → {"a":1,"b":2,"d":4}
        {"{{#['x', 'y']}}": {"{{value}}": "{{index}}"}} → {"x":0,"y":1}
        {"{{#['x'] as v}}": {"a": "{{[v, index, value]}}"}} → {"a":["x",0,null]}
        {"{{#['x'] as v, i}}": {"a": "{{[v, i, index]}}"}} → {"a":["x",0,null]}
        {"{{#1..3}}": {"all": ["{{value}}"], "by": {"k{{value}}": 1}, "last": "{{value}}"}} → {"all":[1,2,3],"by":{"k1":1,"k2":1,"k3":1},"last":3}
        {"a": [1], "b": 1, "a": {"c": 1}, "a": {"d": 1}} → {"a":{"c":1,"d":1},"b":1}
        {"{{?a.b[0].c}}": {"x": 1}, "{{?![1].any(x => x.y)}}": {"y": 1}} → {"y":1}
        {"{{?1}}": {"x": "{{a.b}}"}} → error: null has no member `b`
        {"{{#a.b}}": {}} → error: null has no member `b`
        {"{{#{}}}": {}} → error: expected an array, found an object
        {"{{#'ab'}}": {}} → error: expected an array, found a string
        {"{{?1}}": [1]} → error: the body of an action must be an object
        "#,
    );
}

#[test]
fn actions_in_arrays() {
    check(
        expand,
        r#"
        [0, {"{{#1..2}}": {"{{#1..value}}": "{{value}}"}}, {"{{?0}}": 9}, {"{{?1}}": null}] → [0,1,1,2,null]
        [{"{{#1..2}}": ["{{value}}"]}, {"{{?1}}": "{{[3, [4]]}}"}] → [[1],[2],3,[4]]
        [{"{{?0}}": {"a": 1}, "{{?1}}": {"b": 1}}, {"{{?0}}": {"a": 1}, "c": 1}, {}] → [{"b":1},{"c":1},{}]
        [["{{1..2}}"], "{{[]}}", "{{[[1]]}}", "x{{[1]}}"] → [[1,2],[1],"x[1]"]
        "#,
    );
}

#[test]
fn names_are_sought_from_the_inside_out() {
    check(
        expand,
        r#"
        [{"{{#[{value: 'm', index: 'n', a: 1}]}}": "{{[value, index, a]}}"}] → ["m","n",1]
        [{"{{#[{a: 1, b: 1, c: 1}]}}": {"{{#[{a: 2}] as b}}": "{{[a, b, c]}}"}}] → [2,{"a":2},1]
        [{"{{#[{a: 1}]}}": {"{{#[{a: null}]}}": "{{[a, [5].map(a => a)]}}"}}, "{{a}}"] → [null,[5],null]
        [{"{{#[1] as loop}}": "{{[loop, range, self, title]}}"}] → [1,null,null,null]
        "#,
    );
}

#[test]
fn the_global_scope_is_merged_over_the_files() {
    let file = r#"{
        "$scope": {"a": 1, "list": [1], "o": {"x": 1, "y": 1}, "fromGlobal": "{{a}}", "own": 1, "fromOwn": "{{own}}",
            "{{#1..2}}": {"n{{value}}": "{{value}}"}},
        "$template": ["{{[a, list, o, fromGlobal, fromOwn, n2, g]}}"]
    }"#;
    let output = render_with(file, &json!({"a": 2, "list": [2], "o": {"y": 2}, "g": 3}));
    assert_eq!(output.unwrap(), r#"[2,[1,2],{"x":1,"y":2},2,null,2,3]"#);
}

#[test]
fn the_last_merge_settles_marks_and_removes_nulls() {
    check(
        expand,
        r#"
        {"a": [1], "^a": [2], "^b": [3], "$c": [4], "c": [5], "$$d": 6} → {"a":[2,1],"b":[3],"c":[4],"$d":6}
        {"c": {"x": 1}, "z": 0, "$c": {"y": 1}, "{{?1}}": {"$c": {"$w": 1}}} → {"c":{"w":1},"z":0}
        [[{"$a": 1, "b": null}], null, "{{{'^c': [null, {d: null}]}}}"] → [[{"a":1}],null,{"c":[null,{}]}]
        {"o": {"a": [1]}, "{{?1}}": {"o": {"^a": [2]}}} → {"o":{"a":[2,1]}}
        {"a": 1, "$a": null, "b": 1, "{{?1}}": {"b": null}} → {}
        "#,
    );
}

#[test]
fn comments_and_assertions() {
    check(
        expand,
        r#"
        {"$comment": "{{", "a": {"$COMMENT": 1}, "$Assert": ["1", " {{2}} ", {"condition": "3", "message": "{{a.b}}"}]} → {"a":{}}
        [{"$comment": 1}, {"$assert": "1", "$comment": 1}, {"$comment": 1, "{{#1..2}}": "{{value}}"}] → [1,2]
        [{"{{#1..2}}": {"$assert": "value < 3"}}] → []
        [{"{{#1..3}}": {"$assert": "value < 3"}}] → error: assertion failed: value < 3
        {"$assert": {"condition": "{{[]}}", "message": "need {{1 + 1}}"}} → error: assertion failed: need 2
        {"{{?0}}": {"$assert": "false"}} → {}
        {"$assert": 1} → error: an assertion must be
        "#,
    );
}

#[test]
fn members_are_expanded_in_order() {
    let file = r#"{"$scope": {"a": []}, "$template": {
        "first": "{{a.append(0).count()}}",
        "{{a.append(0).count()}}": {"{{?a.append(0)}}": {"third": "{{a.count()}}"}},
        "last": "{{a.append(0).count()}}"
    }}"#;
    assert_eq!(render(file).unwrap(), r#"{"first":1,"2":{"third":3},"last":4}"#);
}
