use std::borrow::Cow;
use std::collections::BTreeMap;

use stencast::{Environment, Error, ErrorKind, Keywords, Limits, Rest, Result, Safe, State, Value, ValueRef, context};

fn outcome(env: &Environment, expression: &str) -> String {
    env.render_str(&format!("{{{{ {expression} }}}}"), ()).unwrap_or_else(|error| error.message().to_owned())
}

#[test]
fn arguments_are_checked_and_converted() {
    let mut env = Environment::new();
    env.add_function("f", |a: String, b: u8, c: Option<f64>| format!("{a} {b} {c:?}"));
    env.add_function("wide", |a: u128, b: i128| format!("{a} {b}"));
    env.add_function("code", |letter: char| u32::from(letter));
    env.add_function("sum", |rows: Vec<Vec<i32>>| rows.concat().iter().sum::<i32>());
    for (expression, expected) in [
        ("f('x', 1)", "x 1 None"),
        ("f('x', true, 2)", "x 1 Some(2.0)"),
        ("f('x', 1, none) ~ f('x', 1, missing)", "x 1 Nonex 1 None"),
        ("f('x')", "argument 2 is missing"),
        ("f(1, 1)", "argument 1: expected a string, but found a value of type int"),
        ("f('x', 256)", "argument 2: the integer is out of the range of u8"),
        ("f('x', 1.0)", "argument 2: expected an integer, but found a value of type float"),
        ("f('x', 1, '2')", "argument 3: expected a number, but found a value of type str"),
        ("f(missing, 1)", "`missing` is undefined"),
        ("f('x', 1, 2, 3)", "too many arguments: 4 given, and at most 3 taken"),
        ("f('x', 1, c=2)", "unexpected keyword argument `c`"),
        ("wide(2**127, -(2**127))", "170141183460469231731687303715884105728 -170141183460469231731687303715884105728"),
        ("wide(2**128, 0)", "argument 1: the integer is out of the range of u128"),
        ("sum([range(3), (4, 5), [6]|reverse])", "18"),
        ("code('é')", "233"),
        ("code('ab')", "argument 1: expected a string of one character"),
        ("sum('12')", "argument 1: expected a list, but found a value of type str"),
    ] {
        assert_eq!(outcome(&env, expression), expected);
    }
}

#[test]
fn rest_and_keyword_arguments() {
    let mut env = Environment::new();
    env.add_function("join", |first: &str, rest: Rest<&str>, keywords: Keywords| -> Result<String> {
        Ok([vec![first], rest.0].concat().join(keywords.get("by")?))
    });
    env.add_function("names", |keywords: Keywords| {
        keywords.iter().map(|(name, _)| name.to_owned()).collect::<Vec<_>>()
    });
    assert_eq!(outcome(&env, "join('a', *['b', 'c'], **{'by': '-'})"), "a-b-c");
    assert_eq!(outcome(&env, "join('a')"), "argument `by` is missing");
    assert_eq!(outcome(&env, "join('a', by='', bye='')"), "unexpected keyword argument `bye`");
    assert_eq!(outcome(&env, "names(z=1, a=2)"), "['z', 'a']");
}

#[test]
fn results_of_every_kind() {
    let mut env = Environment::new();
    env.add_function("scalars", || vec![Some(u64::MAX), None]);
    env.add_function("markup", || vec![Safe("<b>")]);
    env.add_function("record", || context! { b => 0.1_f32, "a key" => () });
    env.add_function("table", || BTreeMap::from([(1, 'x')]));
    env.add_function("json", || serde_json::json!([{"a": true}]));
    env.add_function("copy", |value: Value| value);
    assert_eq!(
        outcome(&env, "scalars(), markup(), record(), table(), json(), copy({'a': (1, 2)})"),
        "([18446744073709551615, None], [Markup('<b>')], {'b': 0.1, 'a key': None}, {1: 'x'}, [{'a': True}], {'a': [1, 2]})"
    );
}

#[test]
fn an_error_gets_its_place_and_keeps_its_cause() {
    let mut env = Environment::new();
    env.add_filter("parse", |text: &str| {
        text.parse::<i64>().map_err(|cause| Error::other(cause).with_help("use digits"))
    });
    let error = env.render_str("\n{{ 'x'|parse }}", ()).unwrap_err();
    assert_eq!((error.kind(), error.line(), error.help()), (ErrorKind::Runtime, Some(2), Some("use digits")));
    assert!(std::error::Error::source(&error).unwrap().is::<std::num::ParseIntError>());
}

#[test]
fn a_value_ref_copies_nothing() {
    let mut env = Environment::new();
    env.set_limits(Limits::default().max_steps(1000));
    env.add_filter("describe", |items: ValueRef| -> Result<String> {
        let (second, missing) = (items.get(1)?.to_text()?, items.get("missing")?.kind());
        Ok(format!("{:?} {} {second} {missing:?} {}", items.kind(), items.length()?, items.is_true()?))
    });
    env.add_filter("drain", |items: ValueRef| Ok(items.iter()?.filter(Result::is_err).count()));
    assert_eq!(outcome(&env, "range(10**12)|describe"), "List 1000000000000 1 Undefined true");
    assert!(outcome(&env, "(range(10**12)|drain, range(9)|list)").contains("max_steps"));
}

#[test]
fn a_function_can_call_back() {
    let mut env = Environment::new();
    env.add_function("twice", |keywords: Keywords| -> Result<String> {
        let caller: ValueRef = keywords.get("caller")?;
        Ok(caller.call(&[1.into()])?.to_text()? + &caller.call(&[2.into()])?.to_text()?)
    });
    assert_eq!(env.render_str("{% call(n) twice() %}[{{ n }}]{% endcall %}", ()).unwrap(), "[1][2]");
}

#[test]
fn the_state_knows_the_render() {
    let mut env = super::environment(&[("t.html", "{% set b = 2 %}{{ probe() }}")]);
    env.add_global("c", 3);
    env.add_function("probe", |state: &State| -> Result<String> {
        let texts = ["a", "b", "c", "d"].map(|name| state.lookup(name)?.to_text());
        Ok(format!(
            "{} {} {}",
            texts.into_iter().collect::<Result<String>>()?,
            state.template_name(),
            state.autoescape()
        ))
    });
    assert_eq!(env.get_template("t.html").unwrap().render(context! { a => 1 }).unwrap(), "123 t.html true");
}

#[test]
fn conversions_and_the_hosts_work_meet_the_limits() {
    let mut env = Environment::new();
    env.set_limits(Limits::default().max_memory(1 << 20));
    env.add_function("strings", |texts: Vec<String>| texts.len());
    env.add_function("rest", |texts: Rest<Option<String>>| texts.0.len());
    env.add_function("values", |values: Vec<Vec<Value>>| values.len());
    env.add_function("reserve", |state: &State, bytes: usize| state.reserve(bytes));
    env.add_function("charge", |state: &State, steps: usize| state.charge(steps));
    assert!(outcome(&env, "strings(['x' * 10000] * 1000)").contains("max_memory"));
    assert!(outcome(&env, "rest(*['x' * 10000] * 1000)").contains("max_memory"));
    assert!(outcome(&env, "values([[{'a': 'x' * 10000}]] * 1000)").contains("max_memory"));
    assert_eq!(outcome(&env, "values([[{'a': 'x' * 10000}]] * 10) + rest()"), "10");
    assert!(outcome(&env, "reserve(2**21)").contains("max_memory"));
    assert!(outcome(&env, "charge(2**40)").contains("max_steps"));
}

#[test]
fn a_result_may_borrow_from_the_arguments() {
    fn words(text: &str) -> Vec<&str> {
        text.split(' ').collect()
    }
    fn trusted<'a>(_: &State, text: &'a str, keywords: Keywords<'a>) -> Result<Safe<Cow<'a, str>>> {
        Ok(Safe(keywords.get::<Option<&str>>("instead")?.unwrap_or(text).into()))
    }
    let mut env = Environment::new();
    env.add_filter("words", words);
    env.add_filter("trusted", trusted);
    assert_eq!(outcome(&env, "'a b'|words, '<'|trusted(instead='>')"), "(['a', 'b'], Markup('>'))");
}

#[test]
fn the_hosts_errors_convert_and_a_limit_stays_one() {
    fn work(state: &State, digits: &str) -> Result<(), Box<dyn std::error::Error + Send + Sync>> {
        Ok(state.charge(digits.parse()?)?)
    }
    let mut env = Environment::new();
    env.add_function("work", |state: &State, digits: &str| Ok(work(state, digits)?));
    env.add_loader(|_: &str| Err(std::io::Error::other("the disk is gone"))?);
    let kind = |source| env.render_str(source, ()).unwrap_err().kind().to_string();
    assert_eq!(["{{ work('x') }}", "{{ work('9' * 12) }}", "{% include 'a' %}"].map(kind), ["runtime", "limit", "io"]);
}
