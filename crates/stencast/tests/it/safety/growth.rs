//! Ten times the work takes about ten times the steps. Copying and searching cost steps, so these need no clock.

use stencast::{Dialect, Environment, Limits, context};

use super::environment;

const ROUNDS: usize = 1000;

/// Anything quadratic takes hundreds of steps a round.
fn render_linearly(mut env: Environment, source: &str) -> String {
    env.set_limits(Limits::default().max_steps(60 * ROUNDS as u64));
    let context = context! { n => ROUNDS, word => "sixteen letters.", wide => "aé€𝄞".repeat(ROUNDS * 4) };
    env.render_str(source, context).unwrap_or_else(|error| panic!("{source}: {error:#}"))
}

#[test]
fn a_namespace_grows_in_place_wherever_it_is_assigned() {
    for (first, added, length) in
        [("''", "~ word", 16 * ROUNDS), ("''", "+ word + ''", 16 * ROUNDS), ("[]", "+ [word]", ROUNDS)]
    {
        let step = format!("{{% set ns.x = ns.x {added} %}}");
        let start = format!("{{% set ns = namespace(x={first}) %}}{{% macro add() %}}{step}{{% endmacro %}}");
        let reads = [
            "",
            "{% if ns.x %}{% endif %}",
            "{% if ns.x|length < 0 %}{% endif %}",
            "{% do [1, 2, ns.x[-1:]] %}",
            "{% do ns.x %}",
        ];
        for (read, grow) in reads
            .iter()
            .flat_map(|read| [&step, "{{ add() }}", "{{ add()|trim }}", "{% include 'add' %}"].map(|grow| (read, grow)))
        {
            let source = format!("{start}{{% for _ in range(n) %}}{read}{grow}{{% endfor %}}{{{{ ns.x|length }}}}");
            assert_eq!(render_linearly(environment(Dialect::Jinja, &[("add", &step)]), &source), length.to_string());
        }
    }
}

#[test]
fn collections_grow_linearly() {
    for source in [
        "{% set l = [] %}{% for i in range(n) %}{% do l.append(i) %}{% endfor %}{{ l|length }}",
        "{% set d = {} %}{% for i in range(n) %}{% do d.update({i: word}) %}{% endfor %}{{ d|length }}",
        "{% set d = {}.fromkeys(range(2 * n)) %}{% for i in range(n) %}{% do d.pop(i) %}{% endfor %}{{ d|length }}",
        "{{ range(n)|map('string')|unique|list|length }}",
    ] {
        assert_eq!(render_linearly(Environment::new(), source), ROUNDS.to_string());
    }
}

#[test]
fn a_loop_over_the_positions_of_a_string_is_linear() {
    for text in ["wide", "wide ~ ''", "wide|replace('a', 'b')|replace('b', 'a')"] {
        for read in
            ["s[16 * i + 1]", "s[-16 * i - 3]", "s[16 * i + 1:16 * i + 2]", "s[s.find('é', 16 * i)]", "s[s|length - 3]"]
        {
            let source = format!("{{% set s = {text} %}}{{% for i in range(n) %}}{{{{ {read} }}}}{{% endfor %}}");
            assert_eq!(render_linearly(Environment::new(), &source), "é".repeat(ROUNDS));
        }
    }
    let json = r#"{"$template": ["{{(0..n - 1).count(i => wide[16 * i] == wide.substring(4 * i, 4 * i + 1))}}"]}"#;
    assert_eq!(render_linearly(Environment::with_dialect(Dialect::Json), json), format!("[\n  {ROUNDS}\n]"));
}

#[test]
fn a_new_string_does_not_inherit_the_index_of_a_freed_one() {
    let source = "{% for c in 'aé€' * 2 %}{{ (c * 2000)|length }}{{ (c * 2000 ~ 'z')[2000] }} {% endfor %}";
    assert_eq!(Environment::new().render_str(source, ()).unwrap(), "2000z ".repeat(6));
}
