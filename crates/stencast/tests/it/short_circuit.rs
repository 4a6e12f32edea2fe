//! The side of `and` and `or` that is not needed is never evaluated.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use stencast::{Dialect, Environment};

/// Each condition, with how often it must call `count()`, which yields true.
const CONDITIONS: [(&str, usize); 9] = [
    ("no and count()", 0),
    ("yes or count()", 0),
    ("yes and count()", 1),
    ("no or count()", 1),
    ("count() or count()", 1),
    ("count() and count()", 2),
    ("yes and no and count()", 0),
    ("no and count() or count() or count()", 1),
    ("(yes or count()) and (no and count())", 0),
];

/// Renders each of `templates` with each condition in the place of `CONDITION`.
fn assert_skips(dialect: Dialect, [and, or]: [&str; 2], templates: &[&str]) {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let mut env = Environment::with_dialect(dialect);
    env.add_function("count", move || {
        counter.fetch_add(1, Ordering::Relaxed);
        true
    });
    for optimize in [true, false] {
        env.set_optimize(optimize);
        for (template, (condition, expected)) in
            templates.iter().flat_map(|template| CONDITIONS.map(|each| (template, each)))
        {
            let source = template.replace("CONDITION", &condition.replace("and", and).replace("or", or));
            env.render_str(&source, stencast::context! { yes => 1, no => 0 }).unwrap();
            assert_eq!(calls.swap(0, Ordering::Relaxed), expected, "{dialect}: {source}");
        }
    }
}

#[test]
fn jinja_and_its_presets_skip() {
    let templates = [
        "{{ CONDITION }}",
        "{% if CONDITION %}a{% endif %}",
        "{% if not (CONDITION) %}a{% endif %}",
        "{% set kept = CONDITION %}",
        "{% for item in [1] if CONDITION %}a{% endfor %}",
    ];
    for dialect in [Dialect::Jinja, Dialect::Chat, Dialect::Maxbot] {
        assert_skips(dialect, ["and", "or"], &templates);
    }
}

#[test]
fn json_skips() {
    let templates = [
        r#"{"$template": ["{{CONDITION}}"]}"#,
        r#"{"$template": {"{{?CONDITION}}": {}}}"#,
        r#"{"$template": ["{{!(CONDITION) ? 1 : 2}}"]}"#,
        r#"{"$template": ["{{[1].filter(item => CONDITION)}}"]}"#,
    ];
    assert_skips(Dialect::Json, ["&&", "||"], &templates);
}
