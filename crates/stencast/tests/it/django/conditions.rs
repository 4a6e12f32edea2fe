use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde_json::json;
use stencast::{ErrorKind, context};

use super::{check, environment, failure};

#[track_caller]
fn check_truth(cases: &[(&str, bool)]) {
    let data = json!({"one": 1, "word": "tea", "list": [1, null], "nothing": null});
    for &(condition, holds) in cases {
        let source = format!("{{% if {condition} %}}true{{% else %}}false{{% endif %}}");
        check(&data, &[(&source, &holds.to_string())]);
    }
}

#[test]
fn the_skipped_side_of_and_and_or_is_never_evaluated() {
    let calls = Arc::new(AtomicUsize::new(0));
    let mut env = environment(&[]);
    let counter = Arc::clone(&calls);
    env.add_filter("counted", move |value: bool| {
        counter.fetch_add(1, Ordering::Relaxed);
        value
    });
    for (condition, expected_calls, output) in [
        ("False and True|counted", 0, ""),
        ("True or True|counted", 0, "yes"),
        ("True and True|counted", 1, "yes"),
        ("False|counted or True|counted or True|counted", 2, "yes"),
        ("False|counted and True|counted or False|counted", 2, ""),
        ("not True|counted and True|counted", 1, ""),
    ] {
        assert_eq!(env.render_str(&format!("{{% if {condition} %}}yes{{% endif %}}"), ()).unwrap(), output);
        assert_eq!(calls.swap(0, Ordering::Relaxed), expected_calls, "{condition}");
    }
}

#[test]
fn operators_have_djangos_precedence_and_group_to_the_left() {
    check_truth(&[
        ("1 or 0 and 0", true),
        ("not 0 and 0", false),
        ("not 2 in list", true),
        ("1 == 1 in list", true),
        ("3 > 2 > 1", false),
        ("2 == 2 == True", true),
        ("False == not 1 == 1", true),
        ("word is not None is True", true),
        ("one is 1 and word is not 'tea' and 1.5 is not 1.5", true),
    ]);
}

#[test]
fn a_missing_variable_is_none() {
    check_truth(&[
        ("missing == nothing", true),
        ("missing.part is None", true),
        ("missing == ''", false),
        ("missing in list", true),
        ("missing|default_if_none:1", true),
        ("1 not in missing", false),
    ]);
}

#[test]
fn an_operator_that_fails_is_false() {
    check_truth(&[
        ("word < 1", false),
        ("not word < 1", true),
        ("word < 1 == False", true),
        ("1 not in word", false),
        ("not one|first", false),
        ("one|first or 1", false),
        ("one|first or 0 or 1", true),
        ("0 or 0 or one|first or 1", true),
        ("one|add:missing", false),
    ]);
    assert_eq!(failure("{% if 1|first %}{% endif %}").kind(), ErrorKind::Runtime);
}

#[test]
fn an_expression_is_a_condition() {
    let env = environment(&[]);
    let expression = env.compile_expression("user.age >= 18 and not user.banned").unwrap();
    for (age, expected) in [(17, false), (18, true)] {
        assert_eq!(expression.evaluate(context! { user => context! { age } }).unwrap().is_true(), expected);
    }
}
