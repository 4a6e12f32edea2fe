//! Data that is read in place must look just as it does through serde.

use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, VecDeque};
use std::marker::PhantomData;

use serde::Serialize;
use stencast::{Data, Environment, InPlace, Safe, Value};

#[derive(Serialize, Data)]
struct Holder<T> {
    v: T,
}

#[track_caller]
fn assert_renders(source: &str, v: impl Serialize + Data, expected: &str) {
    let (env, holder) = (Environment::new(), Holder { v });
    assert_eq!(env.render_str(source, &holder).unwrap(), expected, "through serde");
    assert_eq!(env.render_str(source, InPlace(&holder)).unwrap(), expected, "in place");
}

#[track_caller]
fn assert_prints(v: impl Serialize + Data, expected: &str) {
    assert_renders("{{ v }}", v, expected);
}

#[test]
fn scalars_and_pointers() {
    assert_prints(((), true, 'é', 0.1_f32, -1_i8, usize::MIN), "[None, True, 'é', 0.1, -1, 0]");
    assert_renders(
        "{{ v|map('string')|map('length')|list }} {{ v[0] + 1 }}",
        (u64::MAX, i128::MIN, u128::MAX),
        "[20, 40, 39] 18446744073709551616",
    );
    assert_prints(
        (Some(Box::new(1)), None::<u8>, Cow::from("a"), Safe("<"), Value::from([1])),
        "[1, None, 'a', Markup('<'), [1]]",
    );
}

#[test]
fn collections() {
    assert_prints((vec![1], [2], &[3][..], VecDeque::from([4]), Box::<[u8]>::from([])), "[[1], [2], [3], [4], []]");
    assert_renders(
        "{{ v }} {{ v.a }} {{ 'b' in v }} {{ 1 in v }}",
        HashMap::from([("a", 1)]),
        "{'a': 1} 1 False False",
    );
    let numbered = BTreeMap::from([(1, 'a'), (u64::MAX, 'z')]);
    assert_renders("{{ v[1] ~ v[1.0] ~ v[true] ~ v[2**64 - 1] ~ v[1.5] ~ v[-1] }} {{ v|length }}", numbered, "aaaz 2");
    assert_renders(
        "{% do v[0].append(2) %}{% do v[1].update(b=2) %}{{ v }}",
        (vec![1], Holder { v: 1 }),
        "[[1, 2], {'v': 1, 'b': 2}]",
    );
}

#[test]
fn serde_json_values() {
    let value = serde_json::json!({"a": [null, true, -1, u64::MAX, 1.5], "b": {"c": "d"}});
    assert_prints(value, "{'a': [None, True, -1, 18446744073709551615, 1.5], 'b': {'c': 'd'}}");
}

#[test]
fn structs() {
    struct Secret;

    #[derive(Serialize, Data)]
    #[serde(rename_all = "kebab-case", tag = "kind")]
    struct Named<'a, Hidden, Marker> {
        first_name: &'a str,
        #[serde(rename(serialize = "years", deserialize = "other"), default)]
        age: u8,
        #[serde(skip_serializing_if = "Option::is_none")]
        r#type: Option<u8>,
        #[serde(skip)]
        _hidden: Hidden,
        marker: PhantomData<Marker>,
    }
    let named = |r#type| Named { first_name: "Ana", age: 3, r#type, _hidden: Secret, marker: PhantomData::<Secret> };
    assert_prints(named(None), "{'kind': 'Named', 'first-name': 'Ana', 'years': 3, 'marker': None}");
    assert_renders(
        "{% for n in v %}{{ n.type|default('-') }}{{ n|length }}{% endfor %}",
        [named(Some(1)), named(None)],
        "15-4",
    );

    #[derive(Serialize, Data)]
    struct Unit;
    #[derive(Serialize, Data)]
    struct Empty {}
    #[derive(Serialize, Data)]
    struct Newtype(u8);
    #[derive(Serialize, Data)]
    struct Tuple(u8, #[serde(skip)] Secret, u8);
    #[derive(Serialize, Data)]
    #[serde(transparent)]
    struct Transparent {
        inner: u8,
    }
    assert_prints(
        (Unit, Empty {}, Newtype(1), Tuple(2, Secret, 3), Transparent { inner: 4 }),
        "[None, {}, 1, [2, 3], 4]",
    );
}

#[test]
fn enums_in_each_representation() {
    macro_rules! assert_variants {
        ([$($attribute:tt)*], $expected:literal) => {{
            #[derive(Serialize, Data)]
            #[serde($($attribute)*)]
            enum Shape {
                Unit,
                Newtype(u8),
                Tuple(u8, u8),
                Struct { side_length: u8 },
            }
            assert_prints([Shape::Unit, Shape::Newtype(1), Shape::Tuple(2, 3), Shape::Struct { side_length: 4 }], $expected);
        }};
    }
    assert_variants!(
        [rename_all = "lowercase", rename_all_fields = "camelCase"],
        "['unit', {'newtype': 1}, {'tuple': [2, 3]}, {'struct': {'sideLength': 4}}]"
    );
    assert_variants!([untagged], "[None, 1, [2, 3], {'side_length': 4}]");
    assert_variants!(
        [tag = "t", content = "c"],
        "[{'t': 'Unit'}, {'t': 'Newtype', 'c': 1}, {'t': 'Tuple', 'c': [2, 3]}, {'t': 'Struct', 'c': {'side_length': 4}}]"
    );

    #[derive(Serialize, Data)]
    #[serde(tag = "type")]
    enum Part {
        Break,
        #[serde(rename = "text")]
        Text {
            text: String,
        },
        #[serde(untagged)]
        Other(u8),
    }
    let parts = [Part::Break, Part::Text { text: "a".into() }, Part::Other(1)];
    assert_prints(parts, "[{'type': 'Break'}, {'type': 'text', 'text': 'a'}, 1]");

    #[derive(Serialize, Data)]
    enum Never {}
    assert_prints(None::<Never>, "None");
}

#[test]
fn recursive_types() {
    #[derive(Serialize, Data)]
    struct Tree(u8, Vec<Tree>);
    let tree = vec![Tree(1, vec![Tree(2, vec![]), Tree(3, vec![])])];
    assert_renders("{% for n, below in v recursive %}{{ n }}({{ loop(below) }}){% endfor %}", tree, "1(2()3())");
}

#[test]
fn what_is_not_read_is_not_touched() {
    struct Untouchable;
    impl Data for Untouchable {
        fn view(&self) -> stencast::DataView<'_> {
            panic!("it was read")
        }
    }
    assert_eq!(Environment::new().render_str("{{ v[0] }}", InPlace(Holder { v: (1, Untouchable) })).unwrap(), "1");
}

#[test]
fn a_list_is_not_its_first_item() {
    assert_renders("{% do v[0].append(2) %}{{ v }}", [[1]], "[[1, 2]]");
    assert_renders("{% do v.update(b=2) %}{{ v }}", Holder { v: Holder { v: 1 } }, "{'v': {'v': 1}, 'b': 2}");
}

#[test]
fn lists_of_any_length_meet_the_limits() {
    let endless = Holder { v: [(); usize::MAX] };
    let error = Environment::new().render_str("{{ v + v }}", InPlace(&endless)).unwrap_err();
    assert_eq!(error.kind(), stencast::ErrorKind::Limit);
}
