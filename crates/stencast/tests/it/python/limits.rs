//! Methods and formats whose results can be far larger than their inputs.

use stencast::{Environment, ErrorKind, Limits};

use super::print;

fn confined() -> Environment {
    let mut env = Environment::new();
    env.set_limits(Limits::default().max_memory(1 << 20).max_steps(1_000_000));
    env
}

#[test]
fn sizes_are_checked_before_they_are_allocated() {
    let env = confined();
    for expression in [
        "'a'.center(2**63 - 1, '€')",
        "'a'.rjust(2**40)",
        "'a'.zfill(2**40)",
        "'\\t'.expandtabs(2**40)",
        "('a' * 5000).replace('', 'b' * 5000)",
        "('a' * 5000).join('b' * 5000)",
        "('a' * 5000).translate({97: 'b' * 5000})",
        "(',' * 200000).split(',')",
        "('{0}' * 5000).format('a' * 5000)",
        "'{:18446744073709551615}'.format(1)",
        "'{:018446744073709551615,}'.format(1)",
        "'{:#.18446744073709551615g}'.format(0.001)",
        "'%*d' % (-2**63, 1)",
        "'%.*d' % (2**63 - 1, 1)",
        "'%.*f' % (2**40, 1)",
        "(1).to_bytes(2**40)",
        "[].extend(range(2**40))",
        "{}.fromkeys(range(2**40))",
        "([1] * 5000)|tojson(indent=' ' * 5000)",
        "{'k' * 5000: [1] * 5000}|pprint",
    ] {
        let error = print(&env, expression).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{expression}: {error}");
    }
}

#[test]
fn shared_parts_are_paid_for_each_time() {
    let doubled = "{% set ns = namespace(x=[1]) %}{% for _ in range(60) %}{% set ns.x = [ns.x, ns.x] %}{% endfor %}";
    for expression in ["ns.x|pprint", "ns.x|tojson", "'%a' % [ns.x]", "'{!r}'.format(ns.x)"] {
        let error = confined().render_str(&format!("{doubled}{{{{ {expression} }}}}"), ()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{expression}: {error}");
    }
}

#[test]
fn a_list_that_contains_itself_ends() {
    let render =
        |filter| confined().render_str(&format!("{{% set x = [] %}}{{% do x.append(x) %}}{{{{ x|{filter} }}}}"), ());
    assert_eq!(render("pprint").unwrap(), "[<Recursion on list>]");
    assert!(render("tojson").unwrap_err().message().contains("max_data_nesting"));
}

#[test]
fn a_sort_key_may_change_the_list() {
    let source = "{% set x = [2, 1] %}{% macro key(n) %}{% do x.clear() %}{{ n }}{% endmacro %}\
        {% do x.sort(key=key) %}{{ x }}";
    assert_eq!(confined().render_str(source, ()).unwrap(), "[1, 2]");
}
