use insta::assert_snapshot;
use stencast::{Environment, Error, ErrorKind, context};

use super::environment;

fn failure(templates: &[(&'static str, &str)]) -> Error {
    let sources: Vec<_> = templates.iter().map(|&(name, source)| (name, source.to_owned())).collect();
    let mut env = Environment::new();
    env.add_loader(move |name: &str| Ok(sources.iter().find(|(known, _)| *known == name).map(|found| found.1.clone())));
    env.get_template(templates[0].0).and_then(|template| template.render(context! { user => () })).unwrap_err()
}

#[test]
fn a_report_shows_the_way_to_the_error() {
    let error = failure(&[
        ("page.html", "{% extends 'base.html' %}\n{% block body %}{% include 'list.html' %}{% endblock %}"),
        ("base.html", "<body>{% block body %}{% endblock %}</body>"),
        ("list.html", "{% macro row(n) %}\n\t日本 {{ 1 // n }}\n{% endmacro %}{{ row(0) }}"),
    ]);
    assert_snapshot!(error);
    assert_eq!(format!("{error:?}"), error.to_string());
    assert_eq!(format!("{error:#}"), format!("list.html:2:{}: {}", error.column().unwrap(), error.message()));
}

#[test]
fn every_syntax_error_is_reported_even_through_an_include() {
    let error = failure(&[("page", "{% include 'part' %}"), ("part", "{{ 1 + }}\n{% for a in b %}\n\n{% endif %}")]);
    assert_snapshot!(error);
    assert!(error.all().count() > 1 && error.all().all(|each| each.all().count() == 1));
    assert!(format!("{error:#}").ends_with("more)"));
    assert!(std::error::Error::source(&error).is_none());
}

#[test]
fn a_long_chain_is_shortened() {
    assert_snapshot!(failure(&[("t", "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}")]));
}

#[test]
fn a_missing_template_gets_a_suggestion() {
    let error = environment(&[("index.html", "")]).get_template("indx.html").unwrap_err();
    assert_eq!((error.kind(), error.template(), error.line()), (ErrorKind::NotFound, None, None));
    assert_snapshot!(error);
}

#[test]
fn only_a_window_of_a_huge_line_is_shown() {
    let padding = "é".repeat(1_000_000);
    let error = failure(&[("t", &format!("{padding}\u{1b}[2J{{{{ a.b }}}}{padding}"))]);
    let report = error.to_string();
    assert!(error.column().unwrap() > 1_000_000 && report.len() < 1000 && !report.contains('\u{1b}'), "{report}");
    assert!(report.contains("| ...é") && report.contains("é...\n"), "{report}");
    assert!(Error::new(padding).to_string().len() < 3000);
}

#[test]
fn lines_end_in_any_way() {
    let error = Environment::new().render_str("a\r\nb\rc\né{{ ) }}", ()).unwrap_err();
    assert_eq!((error.template(), error.line(), error.column()), (None, Some(4), Some(5)));
    assert!(error.to_string().contains("--> line 4, column 5"));
}

#[test]
fn a_name_reaches_every_error_of_a_nameless_text() {
    let error = Environment::new().render_str("{{ ) }}{{ ) }}", ()).unwrap_err().with_name("inline");
    assert_eq!(error.all().map(Error::template).collect::<Vec<_>>(), [Some("inline"); 2]);
}
