//! Generated templates and data, under limits. Every way to render them must give the same result.

#![no_main]

use libfuzzer_sys::arbitrary::{self, Unstructured};
use stencast::{Dialect, Environment, ErrorKind, InPlace, Result, Undefined, Value};
use stencast_fuzz::grammar::Grammar;
use stencast_fuzz::{data, limits};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    // An input that is too short to choose from is no finding.
    let _ = run(&mut Unstructured::new(input));
});

fn run(choices: &mut Unstructured<'_>) -> arbitrary::Result<()> {
    let dialect = *choices.choose(Dialect::ALL)?;
    let mut env = Environment::with_dialect(dialect);
    env.set_limits(limits());
    env.set_now("2030-06-15T12:00:00").unwrap();
    env.set_autoescape(choices.arbitrary()?);
    if matches!(dialect, Dialect::Jinja) {
        env.set_undefined(*choices.choose(&[
            Undefined::Lenient,
            Undefined::Strict,
            Undefined::Chainable,
            Undefined::Debug,
        ])?);
    }
    let data = data::context(choices)?;
    let [main, other] = [(); 2].map(|()| Grammar::of(dialect).template(choices));
    let case = format!("{dialect}\nmain: {main}\nother: {other}\ndata: {data}");
    if env.add_template("main", main).and(env.add_template("other", other)).is_err() {
        return Ok(());
    }
    let Ok(template) = env.get_template("main") else { return Ok(()) };

    let expected = template.render(&data);
    if expected.as_ref().is_err_and(|error| error.kind() == ErrorKind::Limit) {
        return Ok(());
    }
    if let (Dialect::Json, Ok(output)) = (dialect, &expected) {
        assert!(
            Value::from_json_within(output, limits().max_memory(usize::MAX)).is_ok(),
            "the output is not JSON: {case}"
        );
    }
    let check = |way: &str, found: Result<String>| match (&expected, found) {
        // The ways differ a little in what they cost.
        (_, Err(error)) if error.kind() == ErrorKind::Limit => {}
        (Ok(expected), Ok(found)) => assert_eq!(*expected, found, "{way}: {case}"),
        (Err(_), Err(error)) => assert!(error.line().is_some() && !error.to_string().is_empty(), "{way}: {case}"),
        (expected, found) => panic!("{way} gives {found:?} and not {expected:?}: {case}"),
    };
    check("in place", template.render(InPlace(&data)));
    check("a value", template.render(Value::from_serialize(&data).unwrap()));
    let mut buffer = String::from("é");
    let appended = template.render_into(&data, &mut buffer);
    assert!(appended.is_ok() || buffer == "é", "a failure changed the buffer: {case}");
    check("a buffer", appended.map(|()| buffer.split_off("é".len())));
    let mut bytes = Vec::new();
    check("a writer", template.render_to(&data, &mut bytes).map(|()| String::from_utf8(bytes).unwrap()));
    // A block alone has nothing to be compared with, but it must end too.
    drop(template.render_block("one", &data));

    env.set_optimize(false);
    check("unoptimised", env.get_template("main").and_then(|template| template.render(&data)));
    Ok(())
}
