use super::{check, evaluate, render};

#[test]
fn arrays() {
    check(
        evaluate,
        r#"
        map([1, 2], x => -x), filter([1, 2, 3], (x, i) => i != 1), reverse([1, 2]) → [-1,-2],[1,3],[2,1]
        flatMap([1, [2, [3]]]), flatMap([1, 2], x => [x, [x]]) → [1,2,[3]],[1,[1],2,[2]]
        sort([2, 1.5, null, -1]), sort(['b', 'a']), sort([true, false]) → [-1,null,1.5,2],["a","b"],[false,true]
        sort(['bb', 'c', 'aa', 'a'], x => length(x)) → ["c","a","bb","aa"]
        sort(['1.10', '1.9'], x => semver(x)), sort([[]]) → ["1.9","1.10"],[[]]
        sort([1, 'a']) → error: no order
        any([], x => 1), all([], x => 0), none([], x => 1), none([1], x => 1) → false,true,true,false
        any([1, 0], x => 1 / x), all([0, 'a'], x => x > 0) → true,false
        count([0, null]), count([0, 1, 2], x => x), range([7, 7]), range([]) → 2,2,[0,1],[]
        findFirst([0, 1]), findLast([1, 0]), findFirst([1, 2, 3], x => x > 1), findLast([1, 2, 3], x => x < 3) → 0,0,2,2
        findFirst([]) → error: no element matches
        findLast([1], x => 0) → error: no element matches
        sum([1, 2]), sum([1, 2], x => x * 0.25), sum([]) → 3.0,0.75,0.0
        min([2, 1]), max([1, 2.5]), min([1, 2], x => -x), max(['a', 'bb'], x => length(x)), min([]) → 1,2.5,-2,2,null
        reduce([5, 6], (t, x, i) => t + [x, i]), reduce([1], (t, x) => t + x, 10), reduce([], () => 1) → [5,0,6,1],11,null
        contains([[1]], [1.0]), contains([1], '1'), indexOf([1, 2, 1], 1), lastIndexOf([1, 2, 1], 1) → true,false,0,2
        indexOf([], 1), lastIndexOf([2], 1) → -1,-1
        sublist(1..4, 1), sublist(1..4, 1, 3), sublist(1..2, -5, 9), sublist(1..4, 3, 1) → [2,3,4],[2,3],[1,2],[]
        join([1, 'a', null, 2.0, [2.0]], '-'), join([], '-') → "1-a-null-2-[2.0]",""
        keys({b: 1, a: 2}), values({b: 1, a: 2}), asArray({a: 1}, 'k', 'v') → ["b","a"],[1,2],[{"k":"a","v":1}]
        "#,
    );
}

#[test]
fn arrays_change_in_place() {
    check(
        evaluate,
        "
        append([1], 2, [3]), prepend([1], 2, 3), append([]) → [1,2,[3]],[2,3,1],[]
        remove(1..3, 1), remove(1..4, x => x > 2), removeFront(1..3), removeBack(1..3) → [1,3],[1,2],[2,3],[1,2]
        removeFront([]), removeBack([]) → [],[]
        remove([1], 1) → error: no index 1
        remove([1], -1) → error: no index -1
        [[1, 2]].map(a => [a.reverse(), a.sort(x => -x), a.map(x => a.append(x).count()), a]) → [[[2,1],[2,1],[3,4],[1,2,1,2]]]
        ",
    );
    let file = r#"{"$scope": {"a": [1]}, "$template": [{"{{#a}}": "{{a.append(2).count()}}"}, ["{{a}}"]]}"#;
    assert_eq!(render(file).unwrap(), "[2,[1,2]]");
}

#[test]
fn strings() {
    check(
        evaluate,
        r#"
        length('añb'), chars('añ'), split('a,,b', ','), split('ab', ''), split('', ',') → 3,["a","ñ"],["a","","b"],["a","b"],[""]
        trim(' \t\na b\r'), replace('aXbX', 'X', '--'), replace('ab', '', '.') → "a b","a--b--",".a.b."
        startsWith('ab', 'a'), startsWith('ab', 'b'), endsWith('ab', 'b') → true,false,true
        contains('añb', 'ñ'), indexOf('ñaña', 'a'), lastIndexOf('ñaña', 'a'), indexOf('a', 'b') → true,1,3,-1
        contains('a1', 1) → error: expected a string
        substring('añbc', 1), substring('añbc', 1, 3), substring('añ', 5), substring('añ', -1, 9) → "ñbc","ñb","","añ"
        toUpperCase('añ'), toLowerCase('AÑ'), swapCase('aÑ1') → "AÑ","añ","Añ1"
        capitalize('éA B'), capitalize(''), title('it\'s a WELL-known snake_case') → "Éa b","","It's A Well-Known Snake_case"
        hash(''), hash('a'), hash('foobar') → -2128831035,-468965076,-1080231576
        number('12'), number('-1.50'), number('+3'), number('') → 12,-1.5,3,0
        number('1e3') → error: `1e3` is not a number
        number(' 1') → error: is not a number
        "#,
    );
}

#[test]
fn printf() {
    check(
        evaluate,
        r#"
        format('%s=%.2f %v %t 100%%', 'a', 1, 2.0, true) → "a=1.00 2 true 100%"
        format('%f|%05.1f|%+.0f|%e|%g', 1, 2.25, 3, 1500, 0.5) → "1.000000|002.2|+3|1.500000e+03|0.5"
        format('%-3s|%3s|%.1s|%q|%s', 'a', 'b', 'cd', 'e', [1]) → "a  |  b|c|\"e\"|[1]"
        format('%03d %x <%s>', 7, 255, '&') → "007 ff <&>"
        format('%s %s', 1) → error: needs more arguments
        format('%s', 1, 2) → error: does not use all
        format('%f', 'a') → error: expected a number
        format('%z', 1) → error: unknown conversion `%z`
        "#,
    );
}

#[cfg(feature = "regex")]
#[test]
fn regular_expressions() {
    check(
        evaluate,
        r#"
        regexReplace('a1 b22', '([a-z])(\\d+)', '$2${1}_$$') → "1a_$ 22b_$"
        regexMatch('a1 b', '([a-z])(\\d)?'), regexMatch('a', 'b') → [["a1","a","1"],["b","b",""]],[]
        regexReplace('é٣a3', '\\w', '.'), regexReplace('éa', '\\b', '|'), regexReplace('a1', '[^\\d]', '') → "é٣..","é|a|","1"
        regexReplace('[&]', '[][&&]', '.'), regexReplace('a{b}', '{b}', ''), regexReplace('a.b', '\\Q.\\E', '') → "...","a","ab"
        regexReplace('aé1', '\\p{L}{2}[[:digit:]]', 'x'), regexReplace('ab', 'x*', '-') → "x","-a-b-"
        (1..40).map(n => regexMatch('7', asString(n)).count()).sum() → 1.0
        regexReplace('aÉb', '(?i)[aé]', '.') → "..b"
        regexMatch('a{1 a{1,x}', 'a{1,x}|a{1'), regexReplace('aaa', 'a{1,2}', '.') → [["a{1"],["a{1,x}"]],".."
        regexReplace('+,-.', '[+--]', ''), regexReplace(',-./', '[--/]', '') → ".",","
        regexReplace('a b', '\\040|\\142', '.') → "a.."
        regexMatch('aa', '(a)\\1') → error: invalid pattern
        regexMatch('a', '(') → error: invalid pattern: unclosed group
        regexMatch('a', '(a{1000}){1000}') → error: the pattern is too large
        "#,
    );
}

#[test]
fn mathematics() {
    check(
        evaluate,
        "
        floor(-1.5), ceil(-1.5), round(2.5), round(-2.5), round(7) → -2,-1,3,-3,7
        round(1.25, 1), round(-1.25, 1), round(7, 0), round(1250, -2), round(1.5, 400) → 1.3,-1.3,7.0,1300.0,1.5
        floor(1e30) → error: does not fit
        abs(-2), abs(-2.0), sqrt(8), sqrt(2.0) → 2,2.0,2,1.414214
        sqrt(-1) → error: no square root
        pow(2, 62), pow(2, -1), pow(-1, -3), pow(0, 0), pow(2.0, -1), pow(4, 0.5) → 4611686018427387904,0,-1,1,0.5,2.0
        pow(2, 63) → error: does not fit
        pow(0, -1) → error: division by zero
        mod(-7, 3), mod(7, -3), mod(5.5, 2) → -1,1,1.5
        mod(1, 0) → error: division by zero
        min(1, 0.5), max(1, 0.5), clamp(5, 0, 3), clamp(-5, 0, 3), clamp(1.5, 0, 3) → 0.5,1,3,0,1.5
        min('a', 'b') → error: expected a number
        wrap(10, 4), wrap(-1, 4), wrap(4, 4), wrap(0, 1, 4), wrap(4, 1, 4) → 2,3,0,3,1
        wrap(1, 0) → error: no integer from 0 up to 0
        sin(30), cos(180), tan(45), asin(0.5), acos(0.5), atan(-1), atan2(1, -1), pi() → 0.5,-1.0,1.0,30.0,60.0,-45.0,135.0,3.141593
        asin(2) → error: not a finite number
        numberOfDigits(0), numberOfDigits(999), numberOfDigits(1000), numberOfDigits(-12) → 1,3,4,2
        ",
    );
}

#[test]
fn bits() {
    check(
        evaluate,
        r#"
        bitwiseAnd(12, 10), bitwiseOr(12, 10), bitwiseXor(12, 10), bitwiseNot(5), bitwiseOr(4294967295, 0) → 8,14,6,-6,-1
        bitshiftLeft(1, 31), bitshiftLeft(1, 32), bitshiftRight(-8, 1), bitshiftRight(-8, 99) → -2147483648,0,-4,-1
        bitshiftLeft(1, -1) → error: cannot be negative
        toHex(255), toHex(255, 4), toHex(255, 1), toHex(-1) → "ff","00ff","ff","ffffffff"
        fromHex('Ff'), fromHex('ffffffff') → 255,-1
        fromHex('g') → error: not a hexadecimal number
        encode([1, 2, 3], 16), encode([1, 2], 4, x => x + 1), encode(1..40, 2, () => 1), encode(1..20, 8, () => 7) → 801,14,-1,1073741823
        encode([1], 3) → error: a power of two
        encode([4], 4) → error: from 0 to 3
        "#,
    );
}

#[test]
fn types() {
    check(
        evaluate,
        r#"
        [[], {}, '', 1.5, false, semver('1'), null].map(x => [isArray(x), isObject(x), isString(x), isNumber(x), isBoolean(x), isSemver(x)].indexOf(true)) → [0,1,2,3,4,5,-1]
        asString(2.0), asString({a: [2.0, 'b', semver('1')]}), asBoolean('\n') → "2","{\"a\":[2.0,\"b\",\"1.0.0\"]}",false
        ['2', '2.5', 'x', true, false, null, [1], 3].map(x => asNumber(x)) → [2,2.5,0,1,0,0,0,3]
        parseArray('[1, 2.0, null, "{{x}}"]'), parseObject('{"b": {}, "a": true}') → [1,2.0,null,"{{x}}"],{"b":{},"a":true}
        parseArray('{}') → error: expected an array, found an object
        parseObject('{"a": 1,}') → error: invalid JSON at byte 8
        semver('1'), semver('1.2'), semver([1, 2]), semver(1, 2, 3), semver(semver('4.5.6')) → "1.0.0","1.2.0","1.2.0","1.2.3","4.5.6"
        semver('1.x') → error: `1.x` is not a version
        semver([]) → error: one to three parts
        semver(1, 2) → error: expected 1 or 3 arguments
        "#,
    );
}
