use std::collections::BTreeMap;

use serde_json::json;
use stencast::{ErrorKind, context};

use super::{check, check_with, environment, failure};

#[test]
fn a_dot_tries_a_key_then_a_method_then_an_index() {
    let data = json!({"order": {"items": 3, "0": "key"}, "word": "tea", "list": ["a"]});
    check(
        &data,
        &[
            ("{{ order.items }} {{ order.0 }} {{ order.values|length }}", "3 key 2"),
            ("{{ word.upper.0 }}[{{ word.count }}{{ list.1 }}{{ list.x.y }}]", "T[]"),
            ("{% with tag='<b>' %}{{ tag }}{{ tag.lower }}{{ tag.0 }}{% endwith %}", "<b>&lt;b&gt;&lt;"),
        ],
    );
    let scores = BTreeMap::from([(10, "ten")]);
    assert_eq!(environment(&[]).render_str("{{ scores.10 }}", context! { scores }).unwrap(), "ten");
}

#[test]
fn names_that_jinja_reserves_are_ordinary() {
    check_with(
        &[("part", "{{ loop }}{{ self }}{{ super }}")],
        &json!({"loop": "L", "self": "S", "super": "U", "caller": "C", "None": "N"}),
        &[
            ("{% for x in 'a' %}{{ forloop.counter }}{{ loop }}{% include 'part' %}{% endfor %}", "1LLSU"),
            ("{% for loop in 'ab' %}{{ forloop.counter }}{% include 'part' %}{% endfor %}", "1aSU2bSU"),
            ("{% block a %}{{ self }}{{ super }}{{ caller }}{{ None }}{% endblock %}", "SUCN"),
            ("{% include 'part' with self=1 only %}", "1"),
            ("{% with True=0 forloop=2 %}{{ True }}{{ forloop }}{% endwith %}{{ True }}", "02True"),
        ],
    );
}

#[test]
fn as_assigns_in_the_innermost_for_with_or_block() {
    check(
        &json!({"x": "-", "pairs": ["ab", "cd"]}),
        &[
            ("{% for c in 'abc' %}{{ x }}{% firstof c as x %}{% endfor %}{{ x }}", "-ab-"),
            ("{% for c, d in pairs %}{{ x }}{% firstof c as x %}{% endfor %}", "--"),
            (
                "{% spaceless %}{% autoescape off %}{% firstof 1 as x %}{% endautoescape %}{% endspaceless %}{{ x }}",
                "1",
            ),
            (
                "{% with a=1 %}{% firstof 1 as x %}{% endwith %}{% block a %}{% firstof 2 as x %}{% endblock %}{{ x }}",
                "-",
            ),
            ("{% for c, c in pairs %}{{ c }}{% endfor %}{% with a=1|first a=2 %}{{ a }}{% endwith %}", "bd2"),
        ],
    );
}

#[test]
fn a_cycle_assigns_where_its_variable_is() {
    check(
        &json!({"known": "-"}),
        &[
            ("{% for c in 'ab' %}{% cycle 1 2 as known %}{% endfor %}{{ known }}", "122"),
            ("{% for c in 'ab' %}{% cycle 1 2 as new %}{% endfor %}{{ new }}", "12"),
            ("{% cycle 1 2 as new silent %}{% with a=1 %}{% cycle new %}{% endwith %}{{ new }}", "2"),
        ],
    );
}

#[test]
fn includes_and_blocks_see_the_loop_and_the_escaping() {
    let templates = [
        ("count", "{{ forloop.parentloop.counter }}{{ forloop.revcounter }}"),
        ("echo", "{{ tag }}{{ '<'|upper }}"),
        (
            "base",
            "{% autoescape off %}{% for x in 'ab' %}{% block row %}{{ x }}{% endblock %}{% endfor %}{% endautoescape %}",
        ),
    ];
    check_with(
        &templates,
        &json!({"tag": "<"}),
        &[
            ("{% for a in 'a' %}{% for b in 'ab' %}{% include 'count' %}{% endfor %}{% endfor %}", "1211"),
            (
                "{% autoescape off %}{% include 'echo' with tag=tag only %}{% endautoescape %}{% include 'echo' %}",
                "<<&lt;&lt;",
            ),
            (
                "{% extends 'base' %}{% block row %}{{ forloop.counter }}{{ tag }}{% cycle 'x' 'y' %}{% endblock %}",
                "1<x2<y",
            ),
            ("{% extends 'base' %}{% block row %}{% with x=0 %}{{ block.super }}{% endwith %}{% endblock %}", "00"),
        ],
    );
}

#[test]
fn only_blocks_count_after_extends() {
    check_with(
        &[("base", "({% block a %}{% endblock %})")],
        &json!({}),
        &[("a{# b #}{% extends 'base' %}c{% if 0 %}{% block a %}{{ block.name }}{% endblock %}{% endif %}", "a(a)")],
    );
    assert_eq!(failure("{% block a %}{{ block.super }}{% endblock %}").kind(), ErrorKind::Runtime);
}

#[test]
fn names_may_be_relative() {
    let env = environment(&[
        ("a/b/page", "{% include './near' %}{% include far %}{% include choices with choices=0 %}"),
        ("a/b/near", "near "),
        ("a/far", "far "),
        ("self", "{% extends 'self' %}"),
    ]);
    let page = env.get_template("a/b/page").unwrap();
    assert_eq!(page.render(json!({"far": "../far", "choices": ["none", "a/far"]})).unwrap(), "near far far ");
    assert!(page.render(json!({"far": "../../../far"})).unwrap_err().message().contains("leads outside"));
    assert_eq!(page.render(()).unwrap_err().kind(), ErrorKind::NotFound);
    assert_eq!(env.get_template("self").unwrap().render(()).unwrap_err().kind(), ErrorKind::NotFound);
}

#[test]
fn a_block_can_be_rendered_alone() {
    let env = environment(&[("page", "a{% block b %}{% for x in 'abc' %}{% cycle tag 0 %}{% endfor %}{% endblock %}")]);
    assert_eq!(env.get_template("page").unwrap().render_block("b", json!({"tag": "<"})).unwrap(), "&lt;0&lt;");
}
