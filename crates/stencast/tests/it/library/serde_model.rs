//! Each type of serde's data model, as a template sees it.

use std::collections::BTreeMap;

use serde::ser::{SerializeMap, SerializeSeq, SerializeStruct};
use serde::{Deserialize, Serialize, Serializer};
use stencast::{Environment, ErrorKind, Safe, Value, context};

fn render(source: &str, value: impl Serialize) -> stencast::Result<String> {
    Environment::new().render_str(source, context! { value })
}

#[track_caller]
fn printed(value: impl Serialize) -> String {
    render("{{ value }}", value).unwrap()
}

#[test]
fn scalars() {
    assert_eq!(
        printed((true, -8i8, 'é', 0.1f32, 1e21f64, (), None::<u8>, Some("a"))),
        "[True, -8, 'é', 0.1, 1e+21, None, None, 'a']"
    );
    assert_eq!(printed((u64::MAX, i128::MIN, u128::MAX)), format!("[{}, {}, {}]", u64::MAX, i128::MIN, u128::MAX));
    assert_eq!(render("{{ value - 1 }} {{ value > 1.5 }}", u64::MAX).unwrap(), "18446744073709551614 True");
}

#[test]
fn structs_and_enums() {
    #[derive(Serialize)]
    struct Unit;
    #[derive(Serialize)]
    struct Newtype(u8);
    #[derive(Serialize)]
    struct Pair(u8, u8);
    #[derive(Serialize)]
    enum Shape {
        Dot,
        Circle(u8),
        Line(u8, u8),
        Box { side: u8 },
    }
    assert_eq!(printed((Unit, Newtype(1), Pair(2, 3))), "[None, 1, [2, 3]]");
    assert_eq!(
        printed([Shape::Dot, Shape::Circle(1), Shape::Line(2, 3), Shape::Box { side: 4 }]),
        "['Dot', {'Circle': 1}, {'Line': [2, 3]}, {'Box': {'side': 4}}]"
    );
}

#[test]
fn a_flattened_key_keeps_its_first_place_and_its_last_value() {
    #[derive(Serialize)]
    struct Page {
        title: u32,
        #[serde(flatten)]
        rest: BTreeMap<String, u32>,
    }
    for count in [1, 100] {
        let mut rest: BTreeMap<_, _> = (0..count).map(|n| (format!("a key that is long {n}"), n)).collect();
        rest.insert("title".to_owned(), 2);
        let shown = render("{{ value|first }} {{ value.title }} {{ value|length }}", Page { title: 1, rest });
        assert_eq!(shown.unwrap(), format!("title 2 {}", count + 1));
    }
}

#[test]
fn keys_keep_their_types() {
    assert_eq!(printed(BTreeMap::from([(None, 0), (Some(true), 1)])), "{None: 0, True: 1}");
    for count in [3, 100] {
        let squares: BTreeMap<u64, u64> = (0..count).map(|n| (n, n * n)).chain([(u64::MAX, 7)]).collect();
        let source = "{{ value[2] }} {{ value[2.0] }} {{ value[true] }} {{ value[2 ** 64 - 1] }} {{ '2' in value }}";
        assert_eq!(render(source, squares).unwrap(), "4 4 1 7 False");
    }
    let error = render("", BTreeMap::from([((1, 2), 3)])).unwrap_err();
    assert!(error.kind() == ErrorKind::Runtime && error.message().contains("keys of a map"), "{error}");
}

#[test]
fn bytes_are_a_list_of_numbers() {
    struct Bytes;
    impl Serialize for Bytes {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.serialize_bytes(b"a\xff")
        }
    }
    assert_eq!(printed(Bytes), "[97, 255]");
}

#[test]
fn length_hints_may_be_wrong() {
    struct Hinted(Option<usize>, bool);
    impl Serialize for Hinted {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            if self.1 {
                let mut map = serializer.serialize_map(self.0)?;
                (0..50).try_for_each(|n| map.serialize_entry(&n, &[n]))?;
                return map.end();
            }
            let mut list = serializer.serialize_seq(self.0)?;
            (0..50).try_for_each(|n| list.serialize_element(&[n]))?;
            list.end()
        }
    }
    for hint in [None, Some(0), Some(3), Some(51), Some(usize::MAX)] {
        for is_map in [false, true] {
            let shown = render("{{ value|length }} {{ value[0] }} {{ value[49] }}", Hinted(hint, is_map));
            assert_eq!(shown.unwrap(), "50 [0] [49]", "{hint:?}");
        }
    }
}

#[test]
fn serde_jsons_wrapped_numbers_and_raw_values_are_unwrapped() {
    /// What `serde_json` does with `arbitrary_precision` or `raw_value` on, which this build must not turn on.
    struct Wrapped(&'static str, &'static str);
    impl Serialize for Wrapped {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut wrapper = serializer.serialize_struct(self.0, 1)?;
            wrapper.serialize_field(self.0, self.1)?;
            wrapper.end()
        }
    }
    let number = Wrapped("$serde_json::private::Number", "123456789012345678901234567890");
    let raw = Wrapped("$serde_json::private::RawValue", r#"{"b": 1.50, "a": null}"#);
    assert_eq!(printed((number, raw)), "[123456789012345678901234567890, {'b': 1.5, 'a': None}]");
}

#[test]
fn a_failure_to_serialize_is_reported() {
    struct Broken;
    impl Serialize for Broken {
        fn serialize<S: Serializer>(&self, _: S) -> Result<S::Ok, S::Error> {
            Err(serde::ser::Error::custom("the lock is poisoned"))
        }
    }
    assert!(render("", [Broken]).unwrap_err().message().contains("the lock is poisoned"));
}

/// For these, serde wraps the serializer, or first copies the content into a buffer of its own.
#[test]
fn values_and_safe_text_survive_tags_and_flattening() {
    #[derive(Serialize)]
    #[serde(tag = "type")]
    enum Tagged {
        Page(Value),
    }
    #[derive(Serialize)]
    enum Buffered {
        Pair(Value, Safe<&'static str>),
    }
    #[derive(Serialize)]
    struct Flattened<T> {
        #[serde(flatten)]
        inner: T,
    }
    let map = || Value::from_iter([("a", Safe("<"))]);
    assert_eq!(printed(Tagged::Page(map())), "{'type': 'Page', 'a': Markup('<')}");
    assert_eq!(printed(Flattened { inner: map() }), "{'a': Markup('<')}");
    assert_eq!(
        printed(Flattened { inner: Buffered::Pair(map(), Safe(">")) }),
        "{'Pair': [{'a': Markup('<')}, Markup('>')]}"
    );
}

#[test]
fn every_type_comes_back_from_a_value() {
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    enum Shape {
        Dot,
        Circle(f32),
        Line(u8, char),
        Box { side: Option<u8> },
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Wide(u64, i128, u128);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Name(String);
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct All {
        shapes: Vec<Shape>,
        wide: Wide,
        names: BTreeMap<i8, Option<Name>>,
        #[serde(flatten)]
        rest: BTreeMap<String, (bool, ())>,
    }
    let all = All {
        shapes: vec![Shape::Dot, Shape::Circle(0.1), Shape::Line(1, 'é'), Shape::Box { side: None }],
        wide: Wide(u64::MAX, i128::MIN, u128::MAX),
        names: BTreeMap::from([(-1, Some(Name("a".to_owned()))), (2, None)]),
        rest: BTreeMap::from([("other".to_owned(), (true, ()))]),
    };
    assert_eq!(Value::from_serialize(&all).unwrap().deserialize_into::<All>().unwrap(), all);

    let refusal = |json| Value::from_json(json).unwrap().deserialize_into::<Shape>().unwrap_err().message().to_owned();
    assert_eq!(refusal(r#"{"Box": {"side": 256}}"#), "Box.side: invalid value: integer `256`, expected u8");
    assert_eq!(refusal(r#"{"Line": [1, "a", 2]}"#), "Line: invalid length 3, expected 2 elements in sequence");
    assert_eq!(refusal(r#"{"Dot": null, "Circle": 1}"#), "invalid type: map, expected enum Shape");
}

#[test]
fn a_value_of_any_depth_is_deserialized_without_overflow() {
    let deep = (0..20_000).fold(Value::from(1), |inner, _| Value::from([inner]));
    assert!(deep.deserialize_into::<Value>().unwrap() == deep);
}

#[test]
fn serde_jsons_wrapped_numbers_are_unwrapped_when_a_value_is_deserialized() {
    let wrapped = r#"[{"$serde_json::private::Number": "123456789012345678901234567890"}]"#;
    assert_eq!(printed(serde_json::from_str::<Value>(wrapped).unwrap()), "[123456789012345678901234567890]");
}
