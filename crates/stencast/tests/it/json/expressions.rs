use serde_json::json;

use super::{check, evaluate, render, render_with};

#[test]
fn literals() {
    check(
        evaluate,
        r#"
        null, true, false, 12, 1.5, 2.0 → null,true,false,12,1.5,2.0
        'a"b', "a'b", 'a\'b' → "a\"b","a'b","a'b"
        '\n\r\t\b\f\v\u00e9\q\\' → "\n\r\t\u0008\u000c\u000béq\\"
        '\ud83d\ude00', '\ud83d!', '\u12' → "😀","�!","u12"
        '}}' + '{{' → "}}{{"
        [0, ...[1, 2], ...[], [3]] → [0,1,2,[3]]
        {b: 1, 'a a': 2, ...{b: 3, c: 4}, c: 5} → {"b":3,"a a":2,"c":5}
        {o: {x: 1}, ...{o: {y: 2}}} → {"o":{"y":2}}
        [...1] → error: expected an array, found a number
        {...[]} → error: expected an object, found an array
        _a$1, $b → null,null
        99999999999999999999 → error: does not fit
        "#,
    );
}

#[test]
fn precedence_and_grouping() {
    check(
        evaluate,
        "
        -[2][0] * 3 + 1 → -5
        !0 + 1 → 2
        10 - 3 - 2, 24 / 4 / 2, 7 / 2 * 2 → 5,3,6
        1 + 1..2 + 1 → [2,3]
        null ?? 1..2 → [1,2]
        1 ?? 2 == 1 → true
        false < 1 == 1 → true
        1 <= 2 < 1 → false
        2 > 1 <= 0 → true
        0 >= 1 > 2 → true
        true != 1 >= 2 → true
        1 != 1 == false → true
        1 != 1 && 1, 1 || 1 && 0 → false,true
        0 || 0 ? 'a' : 'b' → \"b\"
        0 ? 1 : 0 ? 2 : 3, 1 ? 0 ? 1 : 2 : 3 → 3,2
        1?[2]:[3], 1 ? [2]?[5] : 3 → [2],null
        5 % 2 → error: unexpected character `%`
        ",
    );
}

#[test]
fn lookups() {
    check(
        evaluate,
        r#"
        [1, 2, 3][0], [1, 2, 3][-1], 'añb'[1], 'añb'[-3] → 1,3,"ñ","a"
        {a: 1, b: 2}.b, {a: 1, b: 2}['a'], {a: 1, b: 2}[1], {a: null}.a → 2,1,2,null
        semver('1.2.3').major, semver('1.2.3').minor, semver('1.2.3')['patch'] → 1,2,3
        [1][1] → error: an array has no index 1
        [1][-2] → error: an array has no index -2
        ''[0] → error: a string has no index 0
        {a: 1}.b → error: an object has no member `b`
        {a: 1}[1] → error: an object has no index 1
        semver('1').build → error: a version has no member `build`
        missing.a → error: null has no member `a`
        missing?.a, []?[0], {}?['a'], 1?.a, missing?.a?.b, missing?.count() → null,null,null,null,null,null
        missing?.a.b → error: null has no member `b`
        {}.a?.b → error: an object has no member `a`
        "#,
    );
}

#[test]
fn truth() {
    check(
        evaluate,
        r"
        [false, null, 0, 0.0, 0.0000001, [], {}, '', '\n\r\n'].any(x => x) → false
        [true, -1, 0.5, [0], {a: null}, ' ', '0', '\na', semver('0')].all(x => x) → true
        1 && 'a', 0 && 1, 0 || 'a', '' || [] → true,false,true,false
        0 && nothing(), 1 || nothing(), 1 ? 2 : nothing(), '\n' ? nothing() : 3 → false,true,2,3
        null ?? 1, 0 ?? 1, false ?? 1 → 1,0,false
        1 ?? nothing() → error: unknown function `nothing`
        ",
    );
}

#[test]
fn equality_and_order() {
    check(
        evaluate,
        "
        1 == 1.0, 0.1 + 0.2 == 0.3, {a: [1], b: 2} == {b: 2.0, a: [1]}, semver('1') == semver(1, 0, 0) → true,true,true,true
        1 == '1', 1 == true, true == 1, 0 == null, [] == {}, semver('1') == '1.0.0' → false,false,false,false,false,false
        {a: null} == {b: null}, [1] == [1, 1], 9007199254740993 == 9007199254740992.0 → false,false,false
        1 < 1.5, 'B' < 'a', false < true, semver('1.9') < semver('1.10') → true,true,true,true
        null < 1, -1 < null, null <= 0, null >= 0 → true,true,true,true
        [] < [] → error: an array and an array have no order
        {} >= 1 → error: no order
        '1' < 2 → error: a string and a number have no order
        null > 'a' → error: no order
        semver('1') <= '2' → error: a version and a string have no order
        ",
    );
}

#[test]
fn numbers() {
    check(
        evaluate,
        r#"
        7 / 2, -7 / 2, 7.0 / 2, 2 * 1.0, 1 - 1.0 → 3,-3,3.5,2.0,0.0
        1.0 / 3, 1.0 / 3 * 3, 0.0000004, -0.0000004 → 0.333333,0.999999,0.0,0.0
        2147483647 + 1, 9223372036854775807 → 2147483648,9223372036854775807
        9223372036854775807 + 1 → error: does not fit in 64 bits
        4294967296 * 4294967296 → error: does not fit in 64 bits
        (-9223372036854775807 - 1) / -1 → error: does not fit in 64 bits
        -(-9223372036854775807 - 1) → error: does not fit in 64 bits
        1 / 0 → error: division by zero
        1.5 / 0.0 → error: division by zero
        1e308 * 10 → error: not a finite number
        -1..1, 2..2, 3..2 → [-1,0,1],[2],[]
        '2' - 1, true * 2, null / 1, 'a'..'b', -'a' → "NaN","NaN","NaN","NaN","NaN"
        "#,
    );
}

#[test]
fn plus() {
    check(
        evaluate,
        r#"
        1 + true, true + true, 0.5 + false → 2,2,0.5
        [1] + [[2]] → [1,[2]]
        {a: 1, c: [1], o: {x: 1}} + {b: 2, a: 2, c: [2], o: {y: 2}} → {"b":2,"a":1,"c":[2,1],"o":{"y":2,"x":1}}
        null + 1, [1] + null, null + {a: 1}, null + null → 1,[1],{"a":1},null
        null + 'a', true + null, 'v' + semver('1'), 2.0 + '' → "nulla","truenull","v1.0.0","2"
        [1.0] + 1, {a: null} + [] → "[1.0]1","{\"a\":null}[]"
        "#,
    );
}

#[test]
fn lambdas() {
    check(
        evaluate,
        "
        [5, 6].map((x, i) => x * i), [5, 6].map(() => 1) → [0,6],[1,1]
        [1, 2].map(x => [10, 20].map(y => x + y)) → [[11,21],[12,22]]
        [1].map(x => [2].map(x => x) + [x]) → [[2,1]]
        [{x: 1, y: 2}].map(x => y) → [null]
        [1].map((a, b, c) => a) → error: more parameters (3) than arguments (2)
        x => x → error: found `=>`
        [].append(x => x) → error: a function cannot be written as JSON
        ",
    );
}

#[test]
fn a_string_that_holds_a_lambda_can_be_called() {
    let run = |expression: &str| {
        let scope = json!({
            "twice": "x => x * 2", "seen": "() => [twice(1), value, y]", "apply": "(f, x) => f(x)",
            "sum": "(a, b) => a + b", "title": "Mr", "tools": {"half": "x => x / 2"}, "broken": "x => x +",
            "factorial": "n => n < 2 ? 1 : n * factorial(n - 1)",
        });
        render(&json!({"$scope": scope, "$template": [{"{{#[7]}}": format!("{{{{{expression}}}}}")}]}).to_string())
    };
    check(
        run,
        r#"
        [twice(4), factorial(5), apply(x => x + 1, 1), tools.half(8), [twice][0](1)] → [8,120,2,4,2]
        [3].flatMap(y => seen()) → [2,7,3]
        [sum(1, 2), title('a')] → [3,"A"]
        broken(1) → error: expected an expression
        tools(1) → error: an object cannot be called
        'text'() → error: `text` is not a lambda
        "#,
    );
}

#[test]
fn a_lambda_in_the_data_cannot_replace_a_function() {
    let data = json!({"title": "x => 'replaced'", "greet": "x => 'hello ' + x"});
    let output = render_with(r#"{"$template": ["{{title('a')}}", "{{greet('b')}}"]}"#, &data);
    assert_eq!(output.unwrap(), r#"["A","hello b"]"#);
}

#[test]
fn calls() {
    check(
        evaluate,
        r#"
        TOUPPERCASE('a'), 'a'.touppercase(), max(...[1, 2]) → "A","A",2
        lenght('a') → error: unknown function `lenght`
        random() → error: unknown function `random`
        length() → error: `length`: expected 1 argument, found 0
        length('a', 'b') → error: expected 1 argument, found 2
        length([]) → error: `length`: expected a string, found an array
        [1].map(1) → error: `map`: expected a lambda, found a number
        1.5.floor() → error: a number has no function `floor`
        "#,
    );
}
