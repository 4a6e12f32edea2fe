//! Templates that parse and cannot be compiled.

use crate::compile;

#[test]
fn each_refusal_names_its_place_and_cause() {
    for (source, place, cause) in [
        ("{% break %}", "break", "only stand in a loop"),
        ("{% for x in y %}{% macro m() %}{% continue %}{% endmacro %}{% endfor %}", "continue", "only stand in a loop"),
        ("{% block a %}{% endblock %}{% block a %}{% endblock %}", "a", "defined twice"),
        ("{% for x in y %}{% extends 'a' %}{% endfor %}", "extends", "top level"),
        ("{% for loop in y %}{% endfor %}", "loop", "cannot be assigned"),
        ("{% for x in y %}{% if x %}{% set loop = 1 %}{% endif %}{% endfor %}", "loop", "cannot be assigned"),
        ("{% macro m(caller) %}{{ caller() }}{% endmacro %}", "caller", "have a default"),
    ] {
        let errors = compile(source).unwrap_err();
        assert!(errors[0].message.contains(cause), "{source}: {errors:?}");
        assert!(
            source[errors[0].span.start as usize..errors[0].span.end as usize].contains(place),
            "{source}: {errors:?}"
        );
    }
}

#[test]
fn a_filter_is_only_required_outside_conditions() {
    let program =
        compile("{% if x %}{{ x|a }}{% for y in x %}{{ y|b }}{% endfor %}{% endif %}{{ x|c if x }}{{ x|d }}").unwrap();
    let required: Vec<_> = program.callees().map(|callee| (callee.name.as_str(), callee.required)).collect();
    assert_eq!(required, [("a", false), ("b", true), ("c", false), ("d", true)]);
}

#[test]
fn many_locals_times_many_includes_meet_a_limit() {
    let sets: String = (0..2000).map(|n| format!("{{% set v{n} = 1 %}}")).collect();
    let source = format!("{{% with %}}{sets}{}{{% endwith %}}", "{% include 'a' %}".repeat(2000));
    assert!(compile(&source).unwrap_err()[0].past_limit);
}
