//! The edges of the interpreter's shortcuts: each must give what the long way gives.

use std::collections::BTreeMap;

use serde_json::json;
use stencast::{Environment, ErrorKind, InPlace, Limits, context};

#[track_caller]
fn check(source: &str, data: &serde_json::Value, expected: &str) {
    let mut env = Environment::new();
    env.add_template("page.html", source).unwrap();
    for optimize in [true, false] {
        env.set_optimize(optimize);
        let template = env.get_template("page.html").unwrap();
        // The first render finds no room in the output and no remembered slots; the later ones do.
        for _ in 0..2 {
            assert_eq!(template.render(data).unwrap(), expected, "{source}");
            assert_eq!(template.render(InPlace(data)).unwrap(), expected, "{source}");
        }
        let mut streamed = Vec::new();
        template.render_to(data, &mut streamed).unwrap();
        assert_eq!(String::from_utf8(streamed).unwrap(), expected, "{source}");
    }
}

const LIST: &str = "{% for x in xs %}[{{ x }}]{% else %}none{% endfor %}";

#[test]
fn a_loop_that_only_prints_takes_items_of_every_kind() {
    let xs = json!([1, "a<b", 1.5, -20000, null, "a text too long for a register & so on", [true], ""]);
    let expected = "[1][a&lt;b][1.5][-20000][None][a text too long for a register &amp; so on][[True]][]";
    check(LIST, &json!({ "xs": xs }), expected);
    check(LIST, &json!({ "xs": [] }), "none");
    check(&format!("{{% do xs.append(2) %}}{LIST}"), &json!({ "xs": [1] }), "[1][2]");
}

#[test]
fn a_loop_that_only_prints_is_whole_at_any_length() {
    for length in [1, 255, 256, 257, 258, 5000] {
        let expected: String = (0..length).map(|x| format!("[{x}]")).collect();
        check(LIST, &json!({ "xs": Vec::from_iter(0..length) }), &expected);
    }
}

#[test]
fn a_loop_that_only_prints_pays_for_its_rounds() {
    let mut env = Environment::new();
    env.add_template("page.html", LIST).unwrap();
    let (template, xs) = (env.get_template("page.html").unwrap(), vec![7; 5000]);
    let render = |steps| template.configure().limits(Limits::default().max_steps(steps)).render(context! { xs => &xs });
    assert!(render(5100).is_ok());
    assert_eq!(render(4900).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn long_names_that_differ_in_one_byte_stay_apart() {
    for length in [15, 16, 31, 32, 33, 40] {
        let plain = "n".repeat(length);
        let names: Vec<_> = (0..length).map(|at| format!("{}m{}", &plain[..at], &plain[at + 1..])).collect();
        let data: BTreeMap<_, _> = names.iter().zip(0..).collect();
        let source: String = names.iter().chain([&plain]).map(|name| format!("{{{{ {name} }}}},")).collect();
        let expected: String = (0..length).map(|at| format!("{at},")).collect();
        check(&source, &json!(data), &(expected + ","));
    }
}

#[test]
fn a_remembered_slot_is_checked_against_each_dict() {
    let source = "{% for row in rows %}{{ row.a_name_of_some_length }};{% endfor %}";
    let rows =
        json!([{ "a_name_of_some_length": 1 }, { "a_name_of_some_lengtH": 2 }, { "a": 3, "a_name_of_some_length": 4 }]);
    check(source, &json!({ "rows": rows }), "1;;4;");
}

#[test]
fn join_goes_the_long_way_for_safe_items_and_other_kinds() {
    let data = json!({ "xs": ["<", 1] });
    check("{{ xs|join('&') }}", &data, "&lt;&amp;1");
    check("{{ (xs + ['<b>'|safe])|join('&') }}", &data, "&lt;&amp;1&amp;<b>");
    check("{{ (xs + [none, 0.5])|join }}", &data, "&lt;1None0.5");
}

#[test]
fn an_undefined_receiver_fails_before_the_arguments() {
    let error = Environment::new().render_str("{{ missing.extend(0|list) }}", ()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Undefined);
}

#[test]
fn a_loop_over_a_dict_sees_changes_to_it() {
    let data = json!({ "d": { "a": 1, "b": 2 } });
    check("{% for k, v in d.items() %}{{ v }}{% do d.update(b=9) %}{% endfor %}", &data, "19");
    check("{% for v in d.values() %}{{ v }}{% do d.update(b=9) %}{% endfor %}", &data, "19");
    check("{% set later = d.values()|select %}{{ later|first }}{% do d.update(b=9) %}{{ later|first }}", &data, "19");
    let (env, grows) = (Environment::new(), "{% for k in d %}{% do d.update(c=3) %}{% endfor %}");
    for result in [env.render_str(grows, &data), env.render_str(grows, InPlace(&data))] {
        assert!(result.unwrap_err().message().contains("changed its size"));
    }
}

#[test]
fn every_kind_of_print_uses_the_hosts_escaper() {
    let mut env = Environment::new();
    env.set_escaper(|text, out| out.extend(["(", text, ")"]));
    let prints = "{% for x in xs %}{{ x }}{% endfor %} {{ n }} {{ d.k }} {{ n ~ 1 }}";
    env.add_template("page.html", format!("{prints}|{{% autoescape on %}}{prints}{{% endautoescape %}}")).unwrap();
    let data = json!({ "xs": [1, "a", 2], "n": "b", "d": { "k": 3 }, "on": true });
    for _ in 0..2 {
        let output = env.get_template("page.html").unwrap().render(&data).unwrap();
        assert_eq!(output, ["(1)(a)(2) (b) (3) (b1)"; 2].join("|"));
    }
}
