use serde_json::json;
use stencast::ErrorKind;

use super::{check, failure};

#[test]
fn literals() {
    check(
        &json!({}),
        &[
            (r#"{{ 'it\'s' }} {{ "a\\b\n" }} {{ 'a b' | upper }}"#, r"it's a\b\n A B"),
            (
                "{{ -3 }} {{ 007 }} {{ 1_000 }} {{ .5 }} {{ -99999999999999999999 }} [{{ 1. }}]",
                "-3 7 1000 0.5 -99999999999999999999 []",
            ),
            ("a\r\n{ {% } {{ 1 }}\n{% with a='x y' %}{{ a }}{% endwith %}\n", "a\r\n{ {% } 1\nx y\n"),
        ],
    );
}

#[test]
fn each_mistake_names_its_place_and_cause() {
    for (source, column, message) in [
        ("{{ }}", 1, "there is nothing here to print"),
        ("{%  %}", 1, "this tag is empty"),
        ("{{ a[0] }}", 5, "cannot read `[0]` as part of a value"),
        ("{{ a| }}", 4, "the value `a|` ends too early"),
        ("{{ a._b }}", 6, "a variable or an attribute cannot start with an underscore"),
        ("{{ a|lenght }}", 6, "unknown filter `lenght`"),
        ("{{ a|add }}", 6, "the filter `add` needs an argument"),
        ("{{ a|safe:1 }}", 6, "the filter `safe` takes no argument"),
        ("{% if a b %}{% endif %}", 9, "`if` does not expect `b` here"),
        ("{% if a %}", 1, "this `if` is never closed"),
        ("{% if a %}{% endfor %}", 11, "expected `endif`, found `endfor`"),
        ("{% else %}", 1, "`else` belongs to no tag that is open here"),
        ("{% for a b in c %}{% endfor %}", 10, "`for` does not expect `b` here"),
        ("{% cycle a b as c loud %}", 19, "`cycle` does not expect `loud` here"),
        ("{% regroup a by b as c| %}", 22, "`regroup` does not expect `c|` here"),
        ("{% cycle a %}", 10, "no earlier cycle is named `a`"),
        ("{{ a }}{% extends 'b' %}", 8, "`extends` must be the first tag in a template"),
        ("{% block a %}{% endblock b %}", 14, "this `endblock` does not name the block `a`"),
        ("{% include 'a' only only %}", 21, "the option `only` is given twice"),
        ("{% filter safe %}{% endfilter %}", 11, "the `filter` tag cannot apply `safe`"),
        ("{% trans 'a' %}", 4, "`trans` has not been loaded"),
    ] {
        let error = failure(source);
        assert_eq!((error.kind(), error.column(), error.message()), (ErrorKind::Syntax, Some(column), message));
    }
}

#[test]
fn habits_from_other_languages_get_advice() {
    for (source, advice) in [
        ("{% if (a or b) %}{% endif %}", "no parentheses"),
        ("{% if a==b %}{% endif %}", "needs spaces"),
        ("{{ a.keys() }}", "no calls"),
        ("{{ a|default: 1 }}", "no space"),
        ("{% if a %}{% elseif b %}{% endif %}", "did you mean `elif`?"),
    ] {
        let error = failure(source);
        assert!(error.help().is_some_and(|help| help.contains(advice)), "{error:#}");
    }
}
