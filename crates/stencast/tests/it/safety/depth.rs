//! What is deep or long, but within the limits, works on a small stack.

use stencast::{Dialect, Environment, Limits, Value, context};

use super::{environment, on_small_stack};

fn render(env: &Environment, source: &str) -> String {
    on_small_stack(|| env.render_str(source, context! { a => 1 })).unwrap()
}

#[test]
fn long_chains_work() {
    let env = Environment::new();
    for (operator, expected) in [("+", "3000"), (" and ", "1"), ("==", "True"), ("*", "1")] {
        assert_eq!(render(&env, &format!("{{{{ {} }}}}", ["a"; 3000].join(operator))), expected);
    }
    assert_eq!(render(&env, &format!("{{% if b %}}{}{{% else %}}x{{% endif %}}", "{% elif b %}".repeat(3000))), "x");
}

#[test]
fn nesting_works_as_far_as_the_host_allows() {
    let mut env = Environment::new();
    env.set_limits(Limits::default().max_nesting(3000));
    let nest =
        |opener: &str, inner: &str, closer: &str| format!("{}{inner}{}", opener.repeat(2900), closer.repeat(2900));
    for expression in [nest("(", "a", ")"), nest("-", "a", ""), nest("", "a", ".real"), nest("", "a", "|abs")] {
        assert_eq!(render(&env, &format!("{{{{ {expression} }}}}")), "1");
    }
}

#[test]
fn recursion_that_ends_works() {
    let down = "{% if n %}{% with n = n - 1 %}{% include 'down' %}{% endwith %}{% else %}end{% endif %}";
    let env = environment(Dialect::Jinja, &[("down", down)]);
    for source in [
        "{% set n = 490 %}{% include 'down' %}",
        "{% macro m(n) %}{{ m(n - 1) if n else 'end' }}{% endmacro %}{{ m(490) }}",
        "{% for n in [490] recursive %}{{ loop([n - 1]) if n else 'end' }}{% endfor %}",
        "{% macro m(n) %}{% if n %}{% do [n - 1].sort(key=m) %}{% endif %}end{% endmacro %}{{ m(490) }}",
    ] {
        assert_eq!(render(&env, source), "end");
    }
}

#[test]
fn long_chains_of_values_are_freed() {
    let link = "{% macro next(ns) %}{% include 'link' %}{% endmacro %}{% set ns.x = next %}";
    let holder = "{% macro hold(x) %}{% macro inner() %}{{ x }}{% endmacro %}{% set ns.x = inner %}{% endmacro %}";
    let env = environment(Dialect::Jinja, &[("link", link)]);
    let mut steps =
        ["[ns.x]", "{1: ns.x}.items()", "namespace(x=ns.x)", "ns.x|select", "[ns.x].pop", "{}[[ns.x]]", "cycler(ns.x)"]
            .map(|next| format!("{{% set ns.x = {next} %}}"))
            .to_vec();
    steps.extend(["{{ hold(ns.x) }}", "{{ ns.x(ns) }}"].map(String::from));
    for step in steps {
        let start = "{% set ns = namespace() %}{% include 'link' %}";
        assert_eq!(
            render(&env, &format!("{start}{holder}{{% for _ in range(20000) %}}{step}{{% endfor %}}end")),
            "end"
        );
    }
}

#[test]
fn a_deep_value_of_the_host_is_read_and_freed() {
    on_small_stack(|| {
        let deep = (0..20_000).fold(Value::from(1), |inner, _| Value::from([inner]));
        assert_eq!(Environment::new().render_str("{{ deep[0][0]|length }}", context! { deep }).unwrap(), "1");
    });
}
