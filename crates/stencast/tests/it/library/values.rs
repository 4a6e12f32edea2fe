use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stencast::{Environment, ErrorKind, Limits, Safe, Value, ValueKind, context};

#[test]
fn json_is_read_as_python_reads_it() {
    for (text, expected) in [
        (r#" {"z": 1, "a": [], "z": {}} "#, r#"{"z":{},"a":[]}"#),
        ("[-0, -0.0, 1E2, 0.1, 1e400, 5e-324, 1e22]", "[0,-0.0,100.0,0.1,Infinity,5e-324,1e+22]"),
        ("[NaN, Infinity, -Infinity]", "[NaN,Infinity,-Infinity]"),
        (
            "[9223372036854775808, -1234567890123456789012345678901234567890]",
            "[9223372036854775808,-1234567890123456789012345678901234567890]",
        ),
        (r#""\ud83d\ude00\u0001\/\n\"""#, r#""😀\u0001/\n\"""#),
    ] {
        assert_eq!(Value::from_json(text).unwrap().to_json().unwrap(), expected);
    }
}

#[test]
fn malformed_json_is_placed_in_characters() {
    for (text, line, column) in
        [("", 1, 1), ("[1,\r\n\"é\", x]", 2, 6), ("[1,]", 1, 4), ("{} {}", 1, 4), ("{1: 2}", 1, 2)]
    {
        let error = Value::from_json(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.line(), error.column()),
            (ErrorKind::Syntax, Some(line), Some(column)),
            "{text}"
        );
    }
    for text in ["01", "1.", "-", "nul", "\"\\ud800\"", "\"a\nb\"", "[1 2]", &"9".repeat(4301)] {
        assert_eq!(Value::from_json(text).unwrap_err().kind(), ErrorKind::Syntax, "{text}");
    }
    assert_eq!(Value::from_json("?").unwrap_err().with_name("a.json").template(), Some("a.json"));
}

#[test]
fn json_is_bounded_by_the_limits_alone() {
    let deep = "[".repeat(20_000) + &"]".repeat(20_000);
    assert!(Value::from_json(&deep).unwrap_err().message().contains("max_data_nesting"));
    let value = Value::from_json_within(&deep, Limits::default().max_data_nesting(20_000)).unwrap();
    assert!(value == value.clone() && value.to_json().unwrap() == deep && format!("{value:?}") == deep);

    let wide = format!("[{}0]", "[],".repeat(10_000));
    let error = Value::from_json_within(&wide, Limits::default().max_memory(100_000)).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("max_memory"));
}

#[test]
fn a_value_can_be_taken_apart() {
    let value =
        Value::from_serialize(context! { list => (1, 2.5, Safe("<b>")), map => BTreeMap::from([(7, true)]) }).unwrap();
    let (list, map) = (value.get("list").unwrap(), value.get("map").unwrap());
    assert_eq!(
        list.items().map(|item| item.kind()).collect::<Vec<_>>(),
        [ValueKind::Integer, ValueKind::Float, ValueKind::String]
    );
    assert_eq!(list.items().map(|item| item.as_f64()).collect::<Vec<_>>(), [Some(1.0), Some(2.5), None]);
    assert!(list.get(2).unwrap().is_safe() && list.get(3).is_none() && list.get("a").is_none());
    assert_eq!(map.get(7).unwrap().as_bool(), Some(true));
    assert_eq!(map.entries().collect::<Vec<_>>(), [(7.into(), true.into())]);
    assert_eq!(format!("{value:?}"), r#"{"list": [1, 2.5, "<b>"], "map": {7: true}}"#);
    assert_eq!(value.to_json().unwrap(), r#"{"list":[1,2.5,"<b>"],"map":{"7":true}}"#);
}

#[test]
fn contexts_take_any_name_and_go_anywhere() {
    fn message(role: &'static str) -> impl serde::Serialize {
        context! { role, "data-id" => 1, for => context! {} }
    }
    let r#type = vec![message("user")];
    let value = Value::from_serialize(context! { r#type, }).unwrap();
    assert_eq!(value.to_json().unwrap(), r#"{"type":[{"role":"user","data-id":1,"for":{}}]}"#);
}

#[test]
fn equality_ignores_key_order_and_not_kinds() {
    let json = |text| Value::from_json(text).unwrap();
    assert_eq!(json(r#"{"a": [null], "b": "c"}"#), Value::from_iter([("b", Value::from("c")), ("a", [()].into())]));
    for (left, right) in [("1", "1.0"), ("1", "true"), ("[1]", "[1, 1]"), ("{}", "[]"), (r#"{"a": 1}"#, r#"{"b": 1}"#)]
    {
        assert_ne!(json(left), json(right));
    }
}

#[test]
fn a_shared_value_is_changed_for_one_render_only() {
    let (mut env, items) = (Environment::new(), Value::from(vec![1]));
    env.add_global("global", items.clone());
    for _ in 0..2 {
        assert_eq!(
            env.render_str("{% do items.append(2) %}{{ items }}", context! { items => &items }).unwrap(),
            "[1, 2]"
        );
        assert_eq!(env.render_str("{% do global.append(3) %}{{ global }}", ()).unwrap(), "[1, 3]");
    }
}

#[test]
fn a_value_is_deserialized_in_key_order() {
    let text = r#"{"z":[1,-2,2.5,null,"a string too long to be short"],"a":{"b":18446744073709551615}}"#;
    let value: Value = serde_json::from_str(text).unwrap();
    assert_eq!(serde_json::to_string(&value).unwrap(), text);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn json_survives_a_round_trip(float: f64, integer: i128, text: String) {
        let value = Value::from_serialize((float, integer, BTreeMap::from([(&text, &text)]))).unwrap();
        prop_assert_eq!(Value::from_json(&value.to_json().unwrap()).unwrap(), value);
    }

    #[test]
    fn any_text_is_read_or_refused_with_a_place(text in r#"[\[\]{}",:\\ue0-9.é\r\nNI-]{0,12}"#) {
        if let Err(error) = Value::from_json(&text) {
            prop_assert!(error.to_string().contains('^'));
        }
    }
}
