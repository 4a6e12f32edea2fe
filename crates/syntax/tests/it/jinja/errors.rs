//! The wording and places of errors.

use std::fmt::Write;

use stencast_syntax::Span;
use stencast_syntax::jinja::Options;

use super::parsed;

/// Each source, with its errors marked under it. Line ends are shown as `¶` to keep the marks in place.
fn report(sources: &[&str]) -> String {
    let mut report = String::new();
    for source in sources {
        let underline = |span: Span, mark: &str| {
            let (start, end) = (span.start as usize, span.end as usize);
            " ".repeat(source[..start].chars().count()) + &mark.repeat(source[start..end].chars().count().max(1))
        };
        writeln!(report, "{}", source.replace('\n', "¶")).unwrap();
        for error in parsed(source, &Options::default()).expect_err(source) {
            writeln!(report, "{} {}", underline(error.span, "^"), error.message).unwrap();
            if let Some((span, label)) = error.related {
                writeln!(report, "{} {label}", underline(span, "-")).unwrap();
            }
            if let Some(help) = error.help {
                writeln!(report, "help: {help}").unwrap();
            }
        }
        report.push('\n');
    }
    report
}

#[test]
fn expressions() {
    let sources = [
        "{{ }}",
        "{{ a + }}",
        "{{ a b }}",
        "{{ a. }}",
        "{{ a| }}",
        "{{ a is }}",
        "{{ a not b }}",
        "{{ [1 2] }}",
        "{{ {'a' 1} }}",
        "{{ f(a b) }}",
        "{{ f(k=) }}",
        "{{ f(,) }}",
        "{{ f(k=1, 2) }}",
        "{{ f(k=1, k=2) }}",
        "{{ a is odd is true }}",
        "{{ '\\xZ' }}",
        "{{ '\\N{BULLIT}' }}",
        "{{ a \u{200b} }}",
    ];
    insta::assert_snapshot!(report(&sources));
}

#[test]
fn unclosed_things() {
    let sources = [
        "{{ name",
        "{{ name }",
        "{{ name %}",
        "{% if a }}x{% endif %}",
        "{% if a %x{% endif %}",
        "{{ name\n<p>{{ other }}</p>",
        "{{ f(a }}",
        "{% if (a -%}x{% endif %}",
        "{{ (a] }}",
        "{{ 'text }}",
        "{# note",
        "{% raw %}text",
    ];
    insta::assert_snapshot!(report(&sources));
}

#[test]
fn statements() {
    let sources = [
        "{% %}",
        "{% if %}{% endif %}",
        "{% for a of b %}{% endfor %}",
        "{% for a in b c %}{% endfor %}",
        "{% set 1 = a %}",
        "{% set a += 1 %}",
        "{% macro m %}{% endmacro %}",
        "{% macro m(a=1, b) %}{% endmacro %}",
        "{% call m %}{% endcall %}",
        "{% import 'a' %}",
        "{% include 'a' with b %}",
        "{% from 'a' import _b %}",
        "{% block a required %}text{% endblock %}",
        "{% trans %}{{ a.b }}{% endtrans %}",
        "{% trans %}{% if a %}{% endif %}{% endtrans %}",
    ];
    insta::assert_snapshot!(report(&sources));
}

#[test]
fn blocks() {
    let sources = [
        "{% if a %}text",
        "{% set a %}",
        "{% endfor %}",
        "{% for a in b %}{% endif %}",
        "{% for a in b %}{% if c %}{% endfor %}",
        "{% block a %}{% endblock b %}",
        "{% else %}",
        "{% if a %}{% for b in c %}{% elif d %}{% endif %}",
        "{% if a %}{% else %}{% elif b %}{% endif %}",
        "{% if a %}{% endiff %}",
        "{% if a %}{% end %}",
        "{% if a %}{% end if %}",
        "{% fro a in b %}{% endfor %}",
        "{% inlcude 'a' %}",
        "{% csrf_token %}",
    ];
    insta::assert_snapshot!(report(&sources));
}

#[test]
fn habits_from_other_languages() {
    let sources = [
        "{% if a && b %}{% endif %}",
        "{{ a || b }}",
        "{{ !a }}",
        "{{ a ? b : c }}",
        "{{ “a” }}",
        "{{ a|date:'Y' }}",
        "{% if a = 1 %}{% endif %}",
        "{% if a %}{% else if b %}{% else %}{% endif %}",
        "{% if a %}{% elseif b %}{% endif %}",
        "{% if {{ a }} %}{% endif %}",
        "{% block side-bar %}{% endblock %}",
        "{% set a['b'] = 1 %}",
        "{{ a is odd if b }}",
    ];
    insta::assert_snapshot!(report(&sources));
}

#[test]
fn one_pass_reports_every_mistake() {
    let sources = ["{{ a + }} {% if b %} {{ c {% endif %} {% lod d %} {% block e %}"];
    insta::assert_snapshot!(report(&sources));
}
