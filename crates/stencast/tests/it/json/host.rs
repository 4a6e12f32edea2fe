use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::json;
use stencast::{Environment, ErrorKind, Value, context};

use super::{compact, environment, file_of};

#[test]
fn a_template_renders_to_a_value() {
    let mut env = environment();
    env.add_template("t", r#"{"$template": {"id": "{{id}}", "half": "{{1 / 2.0}}", "v": "{{semver('1')}}"}}"#).unwrap();
    let value: serde_json::Value = env.get_template("t").unwrap().render_json(context! { id => u64::MAX }).unwrap();
    assert_eq!(value, json!({"id": u64::MAX, "half": 0.5, "v": "1.0.0"}));
}

#[test]
fn the_value_keeps_its_order_and_its_numbers() {
    let mut env = Environment::new();
    env.add_template("t", r#"{"z": {{ 2 ** 100 }}, "a": {{ number }}}"#).unwrap();
    let template = env.get_template("t").unwrap();
    let value: Value = template.render_json(context! { number => 0.9238829120510785 }).unwrap();
    assert_eq!(value.to_json().unwrap(), r#"{"z":1267650600228229401496703205376,"a":0.9238829120510785}"#);
    let error = template.render_json::<Value>(()).unwrap_err();
    assert_eq!((error.kind(), error.template(), error.column()), (ErrorKind::Syntax, Some("<output>"), Some(45)));
}

#[test]
fn host_functions_ignore_case_and_replace_builtins() {
    let mut env = environment();
    env.add_function("addTax", |price: f64| price * 1.25);
    env.add_function("hash", |text: String| format!("#{text}"));
    env.add_global("rate", 2);
    let output = env.render_str(&file_of("addTax(rate), ADDTAX(4), hash(semver('1'))"), ());
    assert_eq!(compact(&output.unwrap()), r##"[2.5,5.0,"#1.0.0"]"##);
}

#[test]
fn an_expression_is_evaluated_on_its_own() {
    let expression = environment().compile_expression("xs.filter(x => x > 1) + [semver('2')]").unwrap();
    let value = expression.evaluate(context! { xs => [1, 2] }).unwrap();
    assert_eq!(serde_json::to_value(value).unwrap(), json!([2, "2.0.0"]));
}

#[test]
fn data_that_json_cannot_hold_still_gives_json() {
    let mut env = environment();
    env.set_autoescape(true);
    let data = context! { floats => [f64::NAN, f64::INFINITY], keys => BTreeMap::from([(1, "<\"")]), big => u128::MAX };
    let output = env.render_str(&file_of("floats, keys, big > 1"), data);
    assert_eq!(compact(&output.unwrap()), r#"[[null,null],{"1":"<\""},true]"#);
}

#[test]
fn the_hosts_data_and_later_renders_see_no_change() {
    let mut env = environment();
    env.add_template("t", r#"{"$scope": {"b": []}, "$template": ["{{a.append(1).count() + b.append(1).count()}}"]}"#)
        .unwrap();
    let data = json!({"a": []});
    for _ in 0..2 {
        assert_eq!(env.get_template("t").unwrap().render_json::<Vec<u8>>(&data).unwrap(), [2]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 128, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_in_the_data_stays_text(text in r#"([{}"\\?#=\x00-\x1f]|\{\{|\}\}|.){0,12}"#) {
        let mut env = environment();
        env.add_template("m", r#"{"$module": "m", "$template": {"m": "<{{text}}>", "again": "{{'{{1}}'}}"}}"#).unwrap();
        env.add_template("t", r#"{"$extend": "m", "$template": {"k{{text}}": "{{text}}"}}"#).unwrap();
        let value: serde_json::Value = env.get_template("t").unwrap().render_json(context! { text => &text }).unwrap();
        prop_assert_eq!(value, json!({"m": format!("<{text}>"), "again": 1, format!("k{text}"): text}));
    }

    #[test]
    fn any_expression_gives_json_or_an_error(tokens in prop::collection::vec(prop::sample::select(TOKENS), 0..10)) {
        match environment().render_str(&file_of(&tokens.concat()), json!({"a": [1, {"b": "é"}]})) {
            Ok(output) => prop_assert!(serde_json::from_str::<serde_json::Value>(&output).is_ok()),
            Err(error) => prop_assert!(error.line().is_some()),
        }
    }
}

const TOKENS: &[&str] = &[
    "a", "1", "0.5", "'é'", "\\", "'", "null", "[", "]", "(", ")", "{", "}", ",", ":", "?", "?[", "?.", ".", "..",
    "...", "+", "-", "/", "&&", "<", "=>", "map(", "b", " ",
];
