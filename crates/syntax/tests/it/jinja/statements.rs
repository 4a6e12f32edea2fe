use stencast_syntax::jinja::Options;

use super::{assert_refused, assert_trees};

#[test]
fn conditions_and_loops() {
    let cases = [
        ("{% if a: %}1{% elif b, %}2{% else: %}3{% endif %}", r#"(if a ["1"] (tuple b) ["2"] ["3"])"#),
        (
            "{% if a %}{% if b %}{% else %}1{% endif %}{% elif c %}2{% endif %}",
            r#"(if a [(if b [] ["1"])] c ["2"] [])"#,
        ),
        (
            "{% for a, (b, c) in d if e recursive %}{% break %}{% else %}{% continue %}{% endfor %}",
            "(for (tuple a (tuple b c)) d e recursive [(break)] [(continue)])",
        ),
        ("{% for a in b, recursive %}{% endfor %}", "(for a (tuple b recursive) [] [])"),
    ];
    assert_trees(&Options::default(), &cases);
    let mistakes = [
        "{% if a if b else c %}{% endif %}",
        "{% if a %}{% endif: %}",
        "{% for a, in b %}{% endfor %}",
        "{% for a.b in c %}{% endfor %}",
        "{% for a in b %}{% elif c %}{% endfor %}",
    ];
    assert_refused(&Options::default(), &mistakes);
}

#[test]
fn assignments_and_scopes() {
    let cases = [
        ("{% set ns.a, b = 1, 2 %}", "(set (tuple ns.a b) (tuple 1 2))"),
        ("{% set a | trim | f(1) %}x{% endset %}", r#"(set a (|f (|trim <body>) 1) ["x"])"#),
        ("{% with a = 1, b, c = d %}{% endwith %}", "(with a 1 (tuple b c) d [])"),
        ("{% filter upper %}{% endfilter %}", "(filter (|upper <body>) [])"),
        ("{% autoescape false %}{% endautoescape %}", "(autoescape <false> [])"),
        ("{% do a(), b %}{% print a, b %}{% print %}", "(do (tuple (call a) b)) (print a) (print b)"),
    ];
    assert_trees(&Options::default(), &cases);
    let mistakes = [
        "{% set true = 1 %}",
        "{% set (a.b) = 1 %}",
        "{% set (a, not) = b %}",
        "{% set a.b.c = 1 %}",
        "{% set a, = b %}",
        "{% with a = 1, %}{% endwith %}",
        "{% with a = 1: %}{% endwith %}",
        "{% filter f is g %}{% endfilter %}",
        "{% print a, %}",
    ];
    assert_refused(&Options::default(), &mistakes);
}

#[test]
fn macros_and_calls() {
    let cases = [
        ("{% macro m(a, b=1) %}x{% endmacro %}", r#"(macro m (takes a b=1) ["x"])"#),
        ("{% call(row) table(1) %}{% endcall %}", "(call-block (call table 1) (takes row) [])"),
    ];
    assert_trees(&Options::default(), &cases);
    let mistakes = [
        "{% macro m %}{% endmacro %}",
        "{% macro m(a,) %}{% endmacro %}",
        "{% macro m(a, a) %}{% endmacro %}",
        "{% macro m(a=1, b) %}{% endmacro %}",
        "{% call m %}{% endcall %}",
        "{% call m(caller=1) %}{% endcall %}",
    ];
    assert_refused(&Options::default(), &mistakes);
}

#[test]
fn inheritance_and_imports() {
    let cases = [
        ("{% extends a if b %}", "(extends (if b a))"),
        ("{% block a scoped required %} {# c #}{% endblock a %}", r#"(block a scoped required [" "])"#),
        ("{% include a %}{% include a ignore missing without context %}", "(include a context) (include a optional)"),
        ("{% import a as b with context %}", "(import a b context)"),
        ("{% from a import b as c, with, with context %}", "(from a c=b with=with context)"),
    ];
    assert_trees(&Options::default(), &cases);
    let mistakes = [
        "{% block a required scoped %}{% endblock %}",
        "{% block a required %}x{% endblock %}",
        "{% block a %}{% endblock b %}",
        "{% include a with context ignore missing %}",
        "{% from a import %}",
        "{% from a import b, %}",
        "{% from a import _b %}",
    ];
    assert_refused(&Options::default(), &mistakes);
}

#[test]
fn trans_becomes_a_gettext_call() {
    let cases = [
        ("{% trans %}5% of {{ a }}{{ a }}{% endtrans %}", r#"(print (call gettext "5%% of %(a)s%(a)s" a=a))"#),
        ("{% trans 'menu' trimmed %} a \n\n b  c\n{% endtrans %}", r#"(print (call pgettext "menu" "a b  c"))"#),
        (
            "{% trans %}{{ n }}{% pluralize %}{{ m }}{% endtrans %}",
            r#"(print (call ngettext "%(n)s" "%(m)s" n n=n m=m))"#,
        ),
        (
            "{% trans 'c' a, num=b, trimmed %} x {% pluralize num %} y {% endtrans %}",
            r#"(print (call npgettext "c" "x" "y" b a=a))"#,
        ),
        (
            "{% trans n=f() %}x{% pluralize %}y{% endtrans %}",
            r#"(set _trans (call f)) (print (call ngettext "x" "y" _trans n=_trans))"#,
        ),
    ];
    assert_trees(&Options::default(), &cases);
    let mistakes = [
        "{% trans %}{{ a.b }}{% endtrans %}",
        "{% trans %}{% do a %}{% endtrans %}",
        "{% trans a, a %}{% endtrans %}",
        "{% trans %}{% pluralize %}{{ n }}{% endtrans %}",
        "{% trans %}{{ n }}{% pluralize n %}{% endtrans %}",
        "{% trans n %}{% pluralize %}{% pluralize %}{% endtrans %}",
    ];
    assert_refused(&Options::default(), &mistakes);
}

#[test]
fn the_tags_of_presets_need_their_option() {
    let cases = [
        ("{% generation %}x{% endgeneration %}", r#"(with ["x"])"#),
        ("{% delete slots.name %}", r#"(do (#delete slots "name"))"#),
        ("{% debug a %}{% warning b ~ c %}", "(do (#debug a)) (do (#warning (~ b c)))"),
    ];
    assert_trees(&Options { generation_tag: true, state_tags: true, ..Options::default() }, &cases);
    assert_refused(&Options::default(), &cases.map(|(source, _)| source));
}
