//! Corners of Jinja's statements. The expected outputs are Jinja2's.

use stencast::{Environment, Undefined, context};

fn render_all(env: &mut Environment, templates: &[(&str, &str)]) -> String {
    templates.iter().for_each(|&(name, source)| env.add_template(name, source).unwrap());
    env.get_template(templates[0].0).unwrap().render(context! { xs => [3, 1, 2], x => "data" }).unwrap()
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(render_all(&mut Environment::new(), &[("t", source)]), *expected, "{source}");
    }
}

#[test]
fn a_loop_keeps_what_it_has_read_ahead() {
    check(&[
        ("{% for x in xs %}{{ x }}>{{ loop.nextitem }} {% do xs.clear() %}{% endfor %}", "3>1 1> "),
        ("{% for x in xs %}{{ x }}{% if loop.last %}{% do xs.append(9) %}{% endif %}{% endfor %}", "312"),
        ("{% for x in xs %}{{ x }}{% if x == 2 %}{% do xs.append(9) %}{% endif %}{% endfor %}", "3129"),
        ("{% for x in xs|select %}{{ loop.last }}{{ loop.length }}{{ x }} {% endfor %}", "False33 False31 True32 "),
        ("{% for k, v in dict(a=1, b=2).items() %}{{ k }}{{ loop.nextitem }}{% endfor %}", "a('b', 2)b"),
    ]);
}

#[test]
fn a_filter_hands_on_what_it_has_unpacked_as_tuples() {
    check(&[
        ("{% for a, (b, c) in [[1, 'xy'], [2, [3, 4]]] if a %}{{ loop.nextitem }}{% endfor %}", "(2, (3, 4))"),
        ("{% for a, b in [[1, 2], [0, 0], 'xy'] if a %}{{ loop.previtem }}{% endfor %}", "(1, 2)"),
        ("{% for a, b in [[1, 2], 'xy'] if a %}{{ loop|attr('nextitem') }}{% endfor %}", "('x', 'y')"),
        ("{% for a, b in [[1, 2], 'xy'] %}{{ loop.previtem }}{{ loop.nextitem }}{% endfor %}", "xy[1, 2]"),
        // Such items can be unpacked only once.
        (
            "{% for a, b in [[1, 2], [3, 4]]|map('select') if a %}{{ a }}{{ b }}{{ loop.last }}{% endfor %}",
            "12False34True",
        ),
        ("{% for a, b in [[1, 2], [3, 4]]|map('select') if a %}{{ a }}{{ b }}{{ loop|length }}{% endfor %}", "122342"),
    ]);
}

#[test]
fn repeated_constant_rows_are_shared_where_escaping_varies() {
    check(&[
        ("{% autoescape true %}{% set a, b = [[]] * 2 %}{% do b.append(1) %}{{ a }}{% endautoescape %}", "[]"),
        ("{% autoescape x %}{% set a, b = [[]] * 2 %}{% do b.append(1) %}{{ a }}{% endautoescape %}", "[1]"),
    ]);
}

#[test]
fn a_filter_sees_what_earlier_rounds_did() {
    let source = "{% set seen = [] %}{% for x in [1, 1, 2, 1] if x not in seen %}{% do seen.append(x) %}{{ x }}{{ loop.last }}{% endfor %}";
    check(&[(source, "1False2True")]);
}

#[test]
fn else_runs_unless_a_round_reaches_its_end() {
    check(&[
        ("{% for x in xs %}{{ x }}{% break %}{% else %}!{% endfor %}", "3!"),
        ("{% for x in xs %}{% if x == 1 %}{% break %}{% endif %}{% else %}!{% endfor %}", ""),
        ("{% for x in xs %}a{% filter upper %}b{% continue %}{% endfilter %}{% endfor %}", "aaa"),
    ]);
}

#[test]
fn only_repeated_constants_are_copies() {
    check(&[
        ("{% set rows = [[0] * 2] * 2 %}{% do rows[0].pop() %}{{ rows }}", "[[0], [0, 0]]"),
        ("{% set n = 2 %}{% set rows = [[0] * 2] * n %}{% do rows[0].pop() %}{{ rows }}", "[[0], [0]]"),
    ]);
}

#[test]
fn growing_a_value_in_place_never_shows_through_another_name() {
    let long = "a string too long to be inline";
    check(&[
        (
            "{% set ns = namespace(v=[1]) %}{% set old = ns.v %}{% set ns.v = ns.v + [2] %}{{ old }}{{ ns.v }}",
            "[1][1, 2]",
        ),
        ("{% set ns = namespace(v=xs) %}{% set ns.v = ns.v + ns.v %}{{ xs|length }}{{ ns.v|length }}", "36"),
        (
            &format!(
                "{{% set ns = namespace(v='{long}'|upper|lower) %}}{{% set old = [ns.v] %}}{{% set ns.v = ns.v ~ 1 %}}{{% set ns.v = ns.v ~ 2 %}}{{{{ old[0] }}}}|{{{{ ns.v }}}}"
            ),
            &format!("{long}|{long}12"),
        ),
    ]);
}

#[test]
fn scopes_are_static() {
    check(&[
        ("{% for _ in [1] %}[{{ x }}]{% endfor %}{% set x = 1 %}", "[]"),
        ("{{ x }}{% for _ in [1] %}[{{ x }}]{% endfor %}{% set x = 1 %}", "data[data]"),
        ("{% macro m() %}{{ y }}{% endmacro %}{% set y = 1 %}{{ m() }}{% set y = 2 %}{{ m() }}", "12"),
        ("{% set y = 0 %}{% set y = none or y %}{{ y }}", "0"),
    ]);
}

#[test]
fn a_macro_keeps_what_its_top_level_read_before_the_parent_ran() {
    let parent = ("parent", "{% set x = 'parent' %}{% block b %}{% endblock %}");
    for (top_level, expected) in [("", "parent parent"), ("{% if x %}{% endif %}", "data parent")] {
        let child = ["{% extends 'parent' %}", top_level, "{% macro m() %}{{ x }}{% endmacro %}"].concat()
            + "{% block b %}{{ m() }} {{ x }}{% endblock %}";
        assert_eq!(render_all(&mut Environment::new(), &[("child", &child), parent]), expected);
    }
}

#[test]
fn includes_and_imports_see_the_context_of_their_moment() {
    let main = "{% set y = 1 %}{% import 'lib' as a with context %}{% import 'lib' as b %}{% set y = 2 %}\
                {{ a.show() }}{{ b.show() }}{% for y in [3] %}{% include 'row' %}{% endfor %}";
    let templates =
        [("main", main), ("lib", "{% macro show() %}({{ x }}{{ y }}){% endmacro %}"), ("row", "{{ x }}{{ y }}")];
    assert_eq!(render_all(&mut Environment::new(), &templates), "(data1)()data3");
}

#[test]
fn a_missing_export_names_its_module() {
    let mut env = Environment::new();
    env.set_undefined(Undefined::Debug);
    assert_eq!(
        render_all(&mut env, &[("main", "\r\n\r{% from 'lib'\nimport gone %}{{ gone }}"), ("lib", "")]),
        "\n\n{{ undefined value printed: the template 'lib' (imported on line 3 in 'main') does not export the requested name 'gone' }}"
    );
}

#[test]
fn a_header_reads_the_context_though_the_body_assigns_the_name() {
    check(&[
        ("{% macro m(a=x) %}{% set x = 1 %}{{ a }}{{ x }}{% endmacro %}{{ m() }}", "data1"),
        ("{% autoescape x %}{% with %}{{ x }}{% endwith %}{% set x = 1 %}{% endautoescape %}", "data"),
    ]);
}

#[test]
fn a_parameter_is_undefined_until_it_has_its_default() {
    let inner = "{% macro inner(c='default') %}[{{ c }}]{% endmacro %}";
    let outer = "{% macro outer(a=b, b=2) %}{{ inner(a) }}{{ b }}{% endmacro %}";
    let source = format!("{inner}{outer}{{{{ outer() }}}}{{{{ outer(b=1) }}}}");
    check(&[(&source, "[]2[1]1")]);
    let mut env = Environment::new();
    env.set_undefined(Undefined::Debug);
    assert_eq!(render_all(&mut env, &[("t", &source)]), "[{{ b }}]2[1]1");
}

#[test]
fn keys_and_items_can_be_subtracted() {
    check(&[
        ("{{ (dict(a=1, b=2, c=3).keys() - ['b', 'z'])|sort }}", "['a', 'c']"),
        ("{{ (['a', 'z', 'z'] - dict(a=1).keys())|list }}", "['z']"),
        ("{{ (dict(a=1, b=2).items() - dict(a=1, b=3).items())|list }}", "[('b', 2)]"),
    ]);
}

#[test]
fn a_parameter_hides_its_name_from_includes_even_if_its_default_is_itself() {
    let templates = [("main", "{% macro m(x=x) %}{% include 'row' %}{% endmacro %}{{ m() }}"), ("row", "[{{ x }}]")];
    assert_eq!(render_all(&mut Environment::new(), &templates), "[]");
}

#[test]
fn a_computed_autoescape_reaches_filtered_constants_only() {
    check(&[("{% autoescape xs %}{{ '<' }}{{ '<'|lower }}{% endautoescape %}", "<&lt;")]);
}

#[test]
fn wordwrap_takes_a_float_until_it_must_cut_a_word() {
    check(&[("{{ 'ab cd'|wordwrap(5 / 2) }}", "ab\ncd")]);
    let error = Environment::new().render_str("{{ 'abc'|wordwrap(5 / 2) }}", ()).unwrap_err();
    assert!(error.message().contains("cannot be cut"), "{error}");
}

#[test]
fn a_dict_may_change_its_size_only_once_it_has_been_read_to_its_end() {
    check(&[("{% set d = {1: 2} %}{% for k in d if k %}{{ loop.length }}{% do d.clear() %}{% endfor %}", "1")]);
    for items in ["d", "d.items()|reverse"] {
        let source = format!("{{% set d = {{1: 2}} %}}{{% for _ in {items} %}}{{% do d.clear() %}}{{% endfor %}}");
        assert!(Environment::new().render_str(&source, ()).unwrap_err().message().contains("changed its size"));
    }
}

#[test]
fn popping_from_an_empty_dict_takes_any_key() {
    check(&[("{{ {}.pop([], 0) }}", "0")]);
}

#[test]
fn a_macro_that_outlives_its_context_keeps_the_variables_of_that_time() {
    let leak = "{% macro m() %}{{ y }},{{ z }}{% endmacro %}{% set ns.m = m %}";
    let others =
        [("leak", leak), ("includes", "{% include 'leak' %}"), ("imports", "{% import 'leak' as l with context %}")];
    let scoped = format!("{{% for _ in [1] %}}{{% block b scoped %}}{leak}{{% endblock %}}{{% endfor %}}");
    for way in ["{% include 'leak' %}", "{% include 'includes' %}", "{% include 'imports' %}", others[2].1, &scoped] {
        let main = format!(
            "{{% set ns = namespace() %}}{{% set y = 1 %}}{way}{{% set y = 2 %}}{{% set z = 3 %}}{{{{ ns.m() }}}}"
        );
        assert_eq!(render_all(&mut Environment::new(), &[&[("main", &*main)], &others[..]].concat()), "1,", "{way}");
    }
}

#[test]
fn tuples_of_different_lengths_still_compare_their_items() {
    let mut env = Environment::new();
    env.set_undefined(Undefined::Strict);
    assert!(env.render_str("{{ (0,) == (missing, 0) }}", ()).is_err());
    assert_eq!(env.render_str("{{ [0] == [missing, 0] }} {{ (0,) == (0, 0) }}", ()).unwrap(), "False False");
}
