use serde_json::json;
use stencast::{ErrorKind, Keywords, Message, Result};

use super::{environment, failure};

#[test]
fn tags_filters_and_libraries_may_be_added_after_their_template() {
    let mut env =
        environment(&[("page", "{% load shop %}{% if 0 %}{{ 1|euros }}{% endif %}{% link '<' to=missing %}")]);
    let complaint = |env: &stencast::Environment| env.get_template("page").unwrap_err().message().to_owned();
    assert_eq!(complaint(&env), "the library `shop` is not registered");
    env.add_library("shop");
    assert_eq!(complaint(&env), "unknown filter `euros`");
    env.add_filter("euros", |amount: i64| format!("€{amount}"));
    assert_eq!(complaint(&env), "the tag `link` is not registered");
    env.add_tag("link", |text: &str, keywords: Keywords| -> Result<String> {
        Ok(format!("{text}({})", keywords.get::<&str>("to")?))
    });
    assert_eq!(env.get_template("page").unwrap().render(()).unwrap(), "&lt;()");
}

#[test]
fn other_mistakes_are_refused_at_once() {
    let error = environment(&[]).add_template("page", "{% url 'home' %}{% if %}").unwrap_err();
    assert_eq!(error.message(), "this `if` tag ends too early");
}

#[test]
fn a_tag_of_the_framework_says_how_to_add_it() {
    for source in ["{% if 0 %}{% csrf_token %}{% endif %}", "{% load static %}{% static 'a' %}", "{% url 'a' %}"] {
        let error = failure(source);
        assert_eq!(error.kind(), ErrorKind::Syntax);
        assert!(error.help().is_some_and(|help| help.contains("add_tag")), "{error}");
    }
}

#[test]
fn the_host_may_replace_what_is_built_in() {
    let mut env = environment(&[("page", "{% lorem %} {{ 1|default:2 }}")]);
    env.add_tag("lorem", || "filler");
    env.add_filter("default", |_: i64, other: i64| other);
    assert_eq!(env.get_template("page").unwrap().render(()).unwrap(), "filler 2");
}

fn translate(message: Message) -> Option<String> {
    let translation = match (message.language, message.context, message.text, message.plural) {
        (Some("nb"), None, "Tea", None) => "Te",
        (None, None, "Tea", None) => "Tee",
        (None, Some("sale"), "5%% off", None) => "5%% weniger",
        (None, None, "%(n)s cup", Some(("%(n)s cups", 2))) => "%(n)s Tassen",
        (None, None, "Hi %(n)s", None) => "Hallo %(typo)s",
        (None, None, "June", None) => "Juni",
        _ => return None,
    };
    Some(translation.to_owned())
}

#[test]
fn messages_go_through_the_translator() {
    let mut env = environment(&[]);
    env.set_translator(translate);
    for (source, expected) in [
        ("{% trans 'Tea' %} {{ _('Tea') }} {% trans 'Tea' noop %} {% now 'F' %}", "Tee Tee Tea Juni"),
        ("{% translate '5% off' context 'sale' %}", "5% weniger"),
        ("{% blocktrans count n=2 %}{{ n }} cup{% plural %}{{ n }} cups{% endblocktrans %}", "2 Tassen"),
        ("{% blocktrans with n=1 %}Hi {{ n }}{% endblocktrans %}", "Hi 1"),
        ("{% language 'nb' %}{% trans 'Tea' %}{% endlanguage %} {% trans 'Tea' %}", "Te Tee"),
        (
            "{% get_current_language as a %}{% language 'he' %}{% get_current_language_bidi as b %}{% endlanguage %}{{ a }} {{ b }}",
            "de True",
        ),
    ] {
        let output = env.render_str(&format!("{{% load i18n %}}{source}"), json!({"LANGUAGE_CODE": "de"}));
        assert_eq!(output.unwrap(), expected, "{source}");
    }
}
