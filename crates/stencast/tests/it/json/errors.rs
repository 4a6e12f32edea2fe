use super::environment;

/// The line, the column and the message of each error.
fn errors(file: &str) -> Vec<String> {
    let error = environment().render_str(file, ()).unwrap_err();
    error
        .all()
        .map(|error| format!("{}:{} {}", error.line().unwrap(), error.column().unwrap(), error.message()))
        .collect()
}

#[test]
fn mistakes_in_the_json_have_their_place() {
    assert_eq!(errors("{\n  \"a\": 1\n  \"b\": 2\n}"), ["3:3 expected `,` or `}`, found a string"]);
    assert_eq!(errors("{\"a\": [1, 2"), ["1:12 expected `,` or `]`, found the end of the file"]);
    assert_eq!(errors("{\"a\": \"b}"), ["1:7 this string is never closed"]);
    assert_eq!(errors("{} /* a"), ["1:4 this comment is never closed"]);
    assert_eq!(errors("{'a': 1}"), ["1:2 unexpected character `'`"]);
}

#[test]
fn every_wrong_expression_is_reported() {
    let file = r#"{"$template": {
"a": "{{1 +}}",
"{{#a as 1}}": {"b": "{{f(1 2)}}"},
"c": "{{a ? b}}"
}}"#;
    let expected = [
        "2:12 expected an expression, found `}}`",
        "3:10 expected a name, found a value",
        "3:29 expected an operator, `,` or `)`, found a value",
        "4:14 expected an operator or `:`, found `}}`",
    ];
    assert_eq!(errors(file), expected);
}

#[test]
fn places_count_the_escapes_of_the_file() {
    let file = "{\"$template\": [\n\"\\n\\u00e9\\\" {{\\\"é\\\" + [].x}}\"]}";
    assert_eq!(errors(file), ["2:23 an array has no member `x`"]);
}

#[test]
fn a_failure_in_a_lambda_has_its_place_in_the_file() {
    assert_eq!(errors("{\"$template\": [\n\"{{[0].map(x => 1 / x)}}\"]}"), ["2:17 division by zero"]);
    assert_eq!(errors("{\"$scope\": {\"f\": \"x => 1 / x\"}, \"$template\": [\n\"{{f(0)}}\"]}").len(), 1);
}

#[test]
fn near_misses_get_a_suggestion() {
    let help = |expression| super::evaluate(expression).unwrap_err().help().map(String::from);
    assert_eq!(help("lenght('')").as_deref(), Some("did you mean `length`?"));
    assert_eq!(help("{colour: 1}.color").as_deref(), Some("did you mean `colour`?"));
}

#[test]
fn only_what_fits_the_innermost_bracket_is_offered() {
    let message = |expression| super::evaluate(expression).unwrap_err().message().to_owned();
    assert_eq!(message("(1 2)"), "expected an operator or `)`, found a value");
    assert_eq!(message("f({a: 1 +})"), "expected an expression, found `}`");
    assert_eq!(message("[1,]"), "expected an expression, found `]`");
}
