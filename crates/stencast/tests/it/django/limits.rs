use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;
use stencast::{ErrorKind, Limits};

use super::environment;

/// Renders on a small stack, with the limits for strangers' templates but no deadline.
fn render(source: String) -> Result<String, ErrorKind> {
    let run = move || {
        let mut env = environment(&[("again", "{% include 'again' %}")]);
        let mut limits = Limits::untrusted();
        (limits.timeout, limits.max_steps) = (None, 200_000);
        env.set_limits(limits);
        env.render_str(&source, json!({"a": "x"})).map_err(|error| error.kind())
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap()
}

fn nested(opener: &str, closer: &str, depth: usize) -> String {
    format!("{}{{{{ a }}}}{}", opener.repeat(depth), closer.repeat(depth))
}

#[test]
fn deep_source_works_up_to_the_limit_and_is_refused_beyond() {
    for (depth, expected) in [(120, Ok("x".to_owned())), (5_000, Err(ErrorKind::Limit))] {
        for source in [
            nested("{% for a in a %}{% cycle a a as b silent %}", "{% endfor %}", depth),
            nested("{% ifchanged %}", "{% endifchanged %}", depth),
            format!("{{% if {}a %}}x{{% endif %}}", "not ".repeat(depth)),
            format!("{{% if a|lower{} %}}x{{% endif %}}", " != a|upper".repeat(depth)),
            format!("{{{{ a{} }}}}", "|lower".repeat(depth)),
            format!("{{{{ a{} }}}}", ".0".repeat(depth)),
        ] {
            assert_eq!(render(source), expected);
        }
    }
}

#[test]
fn a_deep_condition_is_parsed_and_freed_on_a_small_stack() {
    let run = || {
        let mut env = environment(&[]);
        env.set_limits(Limits::default().max_nesting(100_000));
        env.render_str(&format!("{{% if {}a %}}x{{% endif %}}", "not ".repeat(50_001)), ()).unwrap()
    };
    assert_eq!(std::thread::Builder::new().stack_size(2 << 20).spawn(run).unwrap().join().unwrap(), "x");
}

#[test]
fn long_chains_are_not_deep() {
    assert_eq!(render(format!("{{% if {}a %}}x{{% endif %}}", "a < 1 or ".repeat(3_000))).as_deref(), Ok("x"));
    assert_eq!(
        render(format!("{{% if b %}}{}{{% else %}}x{{% endif %}}", "{% elif b %}".repeat(3_000))).as_deref(),
        Ok("x")
    );
}

#[test]
fn runaways_meet_a_limit_that_no_operator_hides() {
    let comments = "<!--".repeat(20_000);
    for source in [
        "{{ a|center:9999999999999 }}",
        "{{ 1.5|floatformat:9999999999999 }}",
        "{{ 1|stringformat:'999999999d' }}",
        "{% if not a|ljust:9999999999999 %}{% endif %}",
        "{% lorem 9999999999999 w %}",
        "{% lorem 9999999999999 %}",
        "{% include 'again' %}",
        "{% with s=a|rjust:999 %}{% for b in s %}{% for c in s %}{% if a < 1 %}{% endif %}{% endfor %}{% endfor %}{% endwith %}",
        &format!("{{{{ '>{comments}'|striptags }}}}"),
        &format!("{{% cycle {}as b %}}{}", "a ".repeat(600), "{% cycle b %}".repeat(600)),
    ] {
        assert_eq!(render(source.to_owned()), Err(ErrorKind::Limit), "{source:.80}");
    }
}

proptest! {
    #![proptest_config(Config { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn filters_take_any_markup(text in "([<>/!&#;='\" ()\\[\\]@.:é\u{a0}\0-]|a|1|--|script|www\\.){0,24}", length in 0..12) {
        let source = "{{ text|striptags|length }}{{ text|truncatechars_html:length }}{{ text|truncatewords_html:length }}\
                      {{ text|urlizetrunc:length }}{{ text|floatformat:length }}{{ '2030-01-02T03:04'|date:text }}";
        let output = environment(&[]).render_str(source, json!({"text": text, "length": length}));
        prop_assert!(output.is_ok(), "{output:?}");
    }

    #[test]
    fn any_tag_renders_or_is_a_mistake_with_a_place(
        name in "if|for|with|cycle|include|regroup|firstof|now|filter|trans|blocktrans|lorem|widthratio|load",
        words in "( ?([é'\"\\\\|:=,._()-]|a|1|as|in|not|by|upper)){0,9}",
    ) {
        let result = environment(&[]).render_str(&format!("{{% load i18n %}}{{% {name} {words} %}}{{% end{name} %}}"), ());
        prop_assert!(result.as_ref().err().is_none_or(|error| error.line() == Some(1)), "{result:?}");
    }
}
