//! Each limit stops what it should, says so, and leaves the environment usable.

use std::time::Duration;

use stencast::{CancelHandle, Dialect, Environment, ErrorKind, InPlace, Limits, Undefined, context};

use super::runaways::{self, Runaway};
use super::{environment, on_small_stack};

/// Small, so that they are met quickly, and with no clock.
fn small_limits() -> Limits {
    Limits::default().max_steps(60_000).max_memory(512 << 10).max_output(64 << 10).max_call_depth(100)
}

/// What is wrong with how `runaway` ends, if anything.
fn fault(Runaway { dialect, setting, templates, context }: Runaway) -> Option<String> {
    let mut env = Environment::with_dialect(dialect.parse().unwrap());
    env.set_limits(small_limits());
    let shown = format!("{dialect}: {:.200}", templates[0].1);
    env.add_loader(move |name: &str| Ok(templates.iter().find(|(own, _)| *own == name).map(|(_, text)| text.clone())));
    let Err(error) = env.get_template("main").and_then(|main| main.render(InPlace(&context))) else {
        return Some(format!("{shown} ends"));
    };
    assert_eq!(env.render_str("{}", ()).unwrap(), "{}");
    let is_explained = error.kind() == ErrorKind::Limit && error.message().contains(setting) && error.line().is_some();
    (!is_explained).then(|| format!("{shown} does not meet {setting}: {error:#}"))
}

#[test]
fn every_runaway_meets_its_limit() {
    let faults: Vec<_> = on_small_stack(|| runaways::all().into_iter().filter_map(fault).collect());
    assert!(faults.is_empty(), "{faults:#?}");
}

fn slow_template(dialect: Dialect) -> Environment {
    let source = match dialect {
        Dialect::Django => {
            "{% for a in text %}{% for b in text %}{% for c in text %}{% endfor %}{% endfor %}{% endfor %}"
        }
        Dialect::Json => r#"{"$template": ["{{(1..999).count(x => (1..999).count(y => (1..999).count(z => z)))}}"]}"#,
        _ => "{% for i in range(2**62) %}{% endfor %}",
    };
    environment(dialect, &[("slow", source)])
}

#[test]
fn a_deadline_and_a_cancellation_stop_every_dialect() {
    let (context, endless) = (context! { text => "a".repeat(100_000) }, Limits::default().max_steps(u64::MAX));
    for &dialect in Dialect::ALL {
        let (env, cancel) = (slow_template(dialect), CancelHandle::new());
        let render = || env.get_template("slow").unwrap().configure();
        let late = render().limits(endless.timeout(Duration::from_millis(1))).render(&context).unwrap_err();
        assert!(late.kind() == ErrorKind::Limit && late.message().contains("`timeout`"), "{late}");
        let cancelled = std::thread::scope(|scope| {
            scope.spawn(|| cancel.cancel());
            render().limits(endless).cancel_with(&cancel).render(&context).unwrap_err()
        });
        assert_eq!((cancelled.kind(), cancelled.message()), (ErrorKind::Limit, "the render was cancelled"));
    }
}

#[test]
fn large_source_is_refused_in_every_dialect() {
    for &dialect in Dialect::ALL {
        let mut env = Environment::with_dialect(dialect);
        env.set_limits(Limits::default().max_source(2));
        assert_eq!(env.render_str("{}", ()).unwrap(), "{}");
        assert!(env.render_str("{} ", ()).unwrap_err().message().contains("`max_source`"));
    }
}

#[test]
fn a_large_source_may_be_text_but_not_dense_code() {
    let mut env = Environment::new();
    env.set_limits(Limits::untrusted());
    assert!(env.add_template("text", "template ".repeat(130_000)).is_ok());
    assert!(env.add_template("code", "{{a}}".repeat(220_000)).unwrap_err().message().contains("`max_memory`"));
}

#[test]
fn the_output_of_json_is_limited() {
    let mut env = Environment::with_dialect(Dialect::Json);
    env.set_limits(small_limits());
    let error = env.render_str(r#"{"$template": ["{{toHex(1, 99999)}}"]}"#, ()).unwrap_err();
    assert!(error.message().contains("`max_output`"), "{error}");
}

#[test]
fn a_cycle_of_parents_is_called_one() {
    for dialect in [Dialect::Jinja, Dialect::Django] {
        let env = environment(dialect, &[("a", "{% extends 'b' %}"), ("b", "{% extends 'a' %}")]);
        let error = env.get_template("a").unwrap().render(()).unwrap_err();
        assert!(error.message().contains("extends itself, in a cycle"), "{error}");
    }
}

#[test]
fn a_parent_that_is_no_name_is_not_found() {
    assert_eq!(Environment::new().render_str("{% extends self %}", ()).unwrap_err().kind(), ErrorKind::NotFound);
}

/// The most bytes that are allocated at once before `source` meets the limit on memory.
fn peak_at_the_limit(mut env: Environment, limit: usize, source: &str) -> usize {
    env.set_limits(Limits::default().max_memory(limit));
    let used = allocation_counter::measure(|| {
        let error = env.render_str(source, ()).unwrap_err();
        assert!(error.message().contains("`max_memory`"), "{source:.200}: {error:#}");
    });
    used.bytes_max as usize
}

#[test]
fn buffers_that_wait_for_each_other_count_together() {
    const LIMIT: usize = 1 << 20;
    let big = "{% set big = 'a' * 200000 %}{% set ns = namespace(x=[]) %}";
    let wide = "{% set d = {}.fromkeys(range(4000)) %}";
    for source in [
        format!("{big}{{% macro key(x) %}}{{{{ big }}}}{{% do [1].sort(key=key) %}}{{% endmacro %}}{{{{ key(1) }}}}"),
        format!(
            "{big}{{% for _ in range(200) %}}{{% set ns.x = [[big], ns.x]|map('join') %}}{{% endfor %}}{{{{ ns.x|list }}}}"
        ),
        format!("{wide}{{% do d.update({{0: d}}) %}}{{{{ d|tojson }}}}"),
    ] {
        assert!(peak_at_the_limit(Environment::new(), LIMIT, &source) < 4 * LIMIT, "{source}");
    }
    let stored = "{% set slots.a = [1] * 9000 %}{% do slots.a.append(slots.a) %}";
    assert!(peak_at_the_limit(Environment::with_dialect(Dialect::Maxbot), LIMIT, stored) < 4 * LIMIT);
}

#[test]
fn the_names_of_undefined_values_count_as_text() {
    let mut env = Environment::new();
    env.set_undefined(Undefined::Debug);
    let source = format!("{{{{ ([{}] * 9000)|join }}}}", "n".repeat(9000));
    assert!(peak_at_the_limit(env, 1 << 20, &source) < 4 << 20);
}

#[test]
fn a_message_quotes_only_the_start_of_a_huge_value() {
    let error = Environment::with_dialect(Dialect::Chat).render_str("{{ raise_exception('a' * 10**6) }}", ());
    assert!(error.unwrap_err().message().len() < 20_000);
}
