//! Source beside its disassembly.

use stencast_compiler::disassemble;

use crate::{compile, compile_with};

macro_rules! listings {
    ($($name:ident: $source:expr,)*) => {$(
        #[test]
        fn $name() {
            let listing = disassemble(&compile($source).unwrap(), $source);
            insta::with_settings!({ omit_expression => true }, {
                insta::assert_snapshot!(format!("{}\n\n{listing}", $source));
            });
        }
    )*};
}

listings! {
    text_is_fused_with_prints: "<p>{{ user.name }} has {{ count }} items</p>",
    and_or_yield_the_deciding_operand: "{{ a and b or c }}",
    conditions_are_only_jumps: "{% if a.paid and not a.refunded or a.total > 500 or a.tier == 'gold' %}yes{% endif %}",
    comparisons_chain: "{{ 1 < x <= 10 }}",
    common_tests_need_no_call_unless_replaced: "{% if x is defined and x is string %}{{ x }}{% endif %}",
    sums_of_strings_are_printed_at_once: "{{ '<' + role + '>' }}{{ a ~ b }}",
    loop_that_only_prints_runs_many_rounds_at_once: "{% for x in xs %}<li>{{ x }}</li>{% endfor %}",
    loop_reads_registers: "{% for x in xs %}{{ loop.index }}/{{ loop.length }}{% else %}none{% endfor %}",
    filter_runs_in_each_round: "{% for x in xs if x.shown %}{{ loop.cycle('a', 'b') }}{% endfor %}",
    filter_runs_first_where_the_body_looks_ahead: "{% for x in xs if x %}{{ loop.last }}{% endfor %}",
    loop_is_an_object_where_it_escapes: "{% for x in xs %}{{ show(loop) }}{% endfor %}",
    recursive_loop_is_a_function: "{% for x in xs recursive %}{{ loop(x.children) }}{% endfor %}",
    variable_is_initialized_only_if_read_first: "{% with %}{% if a %}{% set x = 1 %}{% set y = 1 %}{% else %}{% set x = 2 %}{% endif %}{{ x }}{{ y }}{% endwith %}",
    namespace_grows_in_place: "{% for x in xs %}{% set ns.text = ns.text ~ x %}{% endfor %}",
    macro_captures_what_it_reads: "{% set a = 1 %}{% set b = 2 %}{% macro m(x, y=3) %}{{ a }}{% endmacro %}{{ m(0, y=b) }}",
    child_template: "{% extends 'base' %}dropped{% block body %}{{ super() }}{% for x in xs %}{% include 'row' %}{% endfor %}{% endblock %}",
}

#[test]
fn unoptimized_code_has_no_fused_instructions() {
    let source = "a{{ x.y }}b{% if x.y == 'z' %}{{ 'a' + x }}{% endif %}";
    let names =
        |optimize| compile_with(source, optimize).unwrap().code().iter().map(|it| it.name()).collect::<Vec<_>>();
    for fused in ["EmitAttr", "JumpIfAttrText", "EmitJoin"] {
        assert!(names(true).contains(&fused) && !names(false).contains(&fused), "{fused}");
    }
}

#[test]
fn registers_are_reused_once_a_scope_ends() {
    let registers =
        |copies| compile(&"{% for x in xs %}{{ x.a.b }}{% endfor %}".repeat(copies)).unwrap().functions()[0].registers;
    assert_eq!(registers(1), registers(50));
}
