use stencast_syntax::Arena;
use stencast_syntax::ast::ExprKind;
use stencast_syntax::jinja::{Options, parse_expression};

use super::outline;

fn parsed(source: &str) -> Option<String> {
    parse_expression(source, &Options::default(), &Arena::new()).ok().map(outline::expr)
}

#[track_caller]
fn assert_trees(cases: &[(&str, &str)]) {
    for &(source, expected) in cases {
        assert_eq!(parsed(source).as_deref(), Some(expected), "{source}");
    }
}

#[track_caller]
fn assert_refused(sources: &[&str]) {
    for source in sources {
        assert_eq!(parsed(source), None, "{source}");
    }
}

#[test]
fn operators_group_by_precedence_into_flat_chains() {
    assert_trees(&[
        ("a + b - c", "(a Add b Subtract c)"),
        ("(a + b) - c", "((a Add b) Subtract c)"),
        ("a * b + c // d % e", "((a Multiply b) Add (c FloorDivide d Remainder e))"),
        ("a ** b ** c / d", "((a Power b Power c) Divide d)"),
        ("a + b ~ c * d ~ e", "(a Add (~ b (c Multiply d) e))"),
        ("a < b <= c + 1 not in d", "(a Less b LessOrEqual (c Add 1) NotIn d)"),
        ("a or b and c and d or e", "(or a (and b c d) e)"),
        ("not a in b and not not c", "(and (not (a In b)) (not (not c)))"),
    ]);
}

#[test]
fn a_sign_binds_more_tightly_than_filters_and_powers() {
    assert_trees(&[
        ("-a.b|abs", "(|abs (Minus (.b a)))"),
        ("-2 ** +-3", "((Minus 2) Power (Plus (Minus 3)))"),
        ("a + b|f", "(a Add (|f b))"),
    ]);
}

#[test]
fn conditionals_nest_left_without_else_and_right_with_it() {
    assert_trees(&[
        ("a if b if c", "(if c (if b a))"),
        ("a if b else c if d else e", "(if b a (if d c e))"),
        ("a if b if c else d if e", "(if c (if b a) (if e d))"),
    ]);
}

#[test]
fn keywords_are_names_where_no_operator_fits() {
    assert_trees(&[("in in in", "(in In in)"), ("a == not", "(a Equal not)"), ("a.if.true", "(.true (.if a))")]);
    assert_refused(&["a == not b", "not"]);
}

#[test]
fn lookups_and_slices() {
    assert_trees(&[
        ("grid.0.1", "(item (item grid 0) 1)"),
        ("a[1, 2][]", "(item (item a (tuple 1 2)) (tuple))"),
        ("a[:]", "(slice a <none> <none> <none>)"),
        ("a[1::-1]", "(slice a 1 <none> (Minus 1))"),
    ]);
    assert_refused(&["a[1,]", "a[1, 2:3]", "a[1:2, 3]", "a[:::]", "a.'b'", "a|f[0]", "a|f().b"]);
}

#[test]
fn collections() {
    assert_trees(&[
        ("[(), (1), (1,), [],]", "(list (tuple) 1 (tuple 1) (list))"),
        ("{'a': {1: 2},}", r#"(dict "a" (dict 1 2))"#),
    ]);
    assert_refused(&["[,]", "(,)", "(1,,)", "{1}", "{1: }", "[1 2]", "(1]", "1, 2", "", "a }}"]);
}

#[test]
fn arguments() {
    assert_trees(&[
        ("f(1, *a, k=2, **b,)", "(call f 1 k=2 *a **b)"),
        ("a|my.filter(1)(2)", "(call (|my.filter a 1) 2)"),
    ]);
    assert_refused(&["f(k=1, 2)", "f(*a, 1)", "f(*a, *b)", "f(**a, k=1)", "f(**a, **b)", "f(k=1, k=2)", "f(,)"]);
}

#[test]
fn a_test_takes_one_bare_argument() {
    assert_trees(&[
        ("a is not divisibleby b.c|f", "(|f (not (divisibleby? a (.c b))))"),
        ("a is odd and b is in [1]", "(and (odd? a) (in? b (list 1)))"),
        ("a is gt -1", "((gt? a) Subtract 1)"),
        ("a is odd() is true", "(true? (odd? a))"),
    ]);
    assert_refused(&["a is odd is", "a is odd is true", "a is odd if b", "a is not"]);
}

#[test]
fn numbers() {
    assert_trees(&[
        ("[1_000, 0_0, 0b1_1, 0O17, 0x_fF]", "(list 1000 0 3 15 255)"),
        ("[1_0.2_5, 1e3, 01.5E-1]", "(list 10.25 1000.0 0.15)"),
        ("9223372036854775807", "9223372036854775807"),
        ("9_223372036854775808", "<9223372036854775808 base 10>"),
        ("0xffff_ffff_ffff_ffff", "<ffffffffffffffff base 16>"),
        ("1.real", "(.real 1)"),
        ("1if 2else 3", "(if 2 1 3)"),
    ]);
    assert_refused(&["012", "0_1", "1__0", "1_", "1.", ".5", "0x", "0b2", "1e", &"9".repeat(4301)]);
}

#[test]
fn strings() {
    assert_trees(&[
        (r#"'a' "b" 'c'"#, r#""abc""#),
        (r"'\N{BULLET}\N{greek small letter pi}\N{NBSP}'", "\"•π\\u{a0}\""),
        (r"'\x41\101\u00e9\U0001F600\t\'\\'", r#""AAé😀\t'\\""#),
        (r"'\ud83d\ude00 \ud83d'", r#""😀 �""#),
        (r"'\d \é'", r#""\\d \\xe9""#),
        ("'a\\\r\nb\r\nc'", r#""ab\nc""#),
    ]);
    assert_refused(&["'a", r"'a\'", r"'\x4'", r"'\u12é'", r"'\U00110000'"]);
    assert_refused(&[r"'\N'", r"'\N{BULLET'", r"'\N{}'", r"'\N{-}'", r"'\N{é}'"]);
}

#[test]
fn names_are_unicode_identifiers() {
    assert_trees(&[("größe + _変数1 + None", "(größe Add _変数1 Add <none>)")]);
    assert_refused(&["a²", "$a", "😀"]);
}

#[test]
fn spans_cover_all_of_an_expression() {
    let (source, arena) = (" (a +\r\n b) * -c|f(1) ", Arena::new());
    let product = parse_expression(source, &Options::default(), &arena).unwrap();
    let ExprKind::Arithmetic { first, rest: [(_, second)] } = product.kind else { panic!("{product:?}") };
    let ExprKind::Filter(filter) = second.kind else { panic!("{second:?}") };
    let spans = [product.span, first.span, second.span, filter.input.span, filter.name.span];
    let texts = spans.map(|span| &source[span.start as usize..span.end as usize]);
    assert_eq!(texts, ["(a +\r\n b) * -c|f(1)", "(a +\r\n b)", "-c|f(1)", "-c", "f"]);
}
