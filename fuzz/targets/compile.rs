//! Any text, compiled, verified and linked. The optimiser must not change what is accepted.

#![no_main]

use stencast::{Dialect, Environment};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((dialect, [is_expression, autoescape, ..], source)) = stencast_fuzz::split_source(input) {
        let accepted = [true, false].map(|optimize| compile(dialect, [is_expression, autoescape, optimize], source));
        assert_eq!(accepted[0], accepted[1]);
    }
});

fn compile(dialect: Dialect, [is_expression, autoescape, optimize]: [bool; 3], source: &str) -> bool {
    let mut env = Environment::with_dialect(dialect);
    env.set_autoescape(autoescape);
    env.set_optimize(optimize);
    let outcome = match is_expression {
        true => env.compile_expression(source).map(|expression| drop(expression.variables())),
        false => env.add_template("name", source).and_then(|()| env.get_template("name")).map(|template| {
            assert!(template.disassemble().contains("End"));
        }),
    };
    let report = outcome.as_ref().err().map(ToString::to_string).unwrap_or_default();
    assert!(!report.starts_with("error: the compiler made invalid code"), "{report}");
    outcome.is_ok()
}
