use std::sync::{Arc, Mutex};

use stencast::{
    CancelHandle, Dialect, Environment, Error, ErrorKind, Expression, Limits, LogLevel, Syntax, Template, Undefined,
    Value, context,
};

use super::{environment, render};

#[test]
fn what_servers_share_can_be_shared() {
    fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(Environment, Template<'_>, Expression, Value, Error, CancelHandle)>();

    let mut env = Environment::new();
    env.add_loader(|name: &str| Ok(Some(format!("{name}:{{{{ n }}}}"))));
    std::thread::scope(|scope| {
        for thread in 0..4 {
            let env = &env;
            scope.spawn(move || {
                for name in (0..100).map(|name| name.to_string()) {
                    let output = env.get_template(&name).unwrap().render(context! { n => thread }).unwrap();
                    assert_eq!(output, format!("{name}:{thread}"));
                }
            });
        }
    });
}

#[test]
fn later_changes_reach_templates_that_have_been_rendered() {
    let mut env =
        environment(&[("t", "{% include 'part' ignore missing %}{{ 'a'|upper }}{{ g }}{% if 1 %}\n<{% endif %}")]);
    assert_eq!(render(&env, "t"), "A\n<");
    env.add_template("part", "1").unwrap();
    assert_eq!(render(&env, "t"), "1A\n<");
    env.add_template("part", "2").unwrap();
    env.add_global("g", "&");
    assert_eq!(render(&env, "t"), "2A&\n<");
    env.add_filter("upper", |text: &str| format!("[{text}]"));
    assert_eq!(render(&env, "t"), "2[a]&\n<");
    env.set_autoescape(true);
    assert_eq!(render(&env, "t"), "2[a]&amp;\n<");
    env.set_syntax(Syntax::new().trim_blocks(true)).unwrap();
    assert!(env.remove_template("part") && !env.remove_template("part"));
    assert_eq!(render(&env, "t"), "[a]&amp;<");
}

#[test]
fn removing_a_template_leaves_the_others_subject_to_changes() {
    let mut env = environment(&[("a", "")]);
    env.set_autoescape(false);
    env.add_template("b", "{{ '<' }}").unwrap();
    env.remove_template("a");
    env.set_autoescape(true);
    assert_eq!(render(&env, "b"), "&lt;");
}

#[test]
fn a_filter_may_be_added_after_its_template() {
    let mut env = environment(&[("t", "{{ 2|double }}")]);
    assert_eq!(env.get_template("t").unwrap_err().kind(), ErrorKind::Syntax);
    env.add_filter("double", |number: i64| number * 2);
    assert_eq!(render(&env, "t"), "4");
}

#[test]
fn a_broken_source_leaves_the_old_one() {
    let mut env = environment(&[("t", "good")]);
    assert_eq!(env.add_template("t", "{% if %}").unwrap_err().kind(), ErrorKind::Syntax);
    assert_eq!(render(&env, "t"), "good");
}

#[test]
fn clones_and_expressions_keep_the_environment_as_it_was() {
    let mut env = environment(&[("added", "{{ g }}{% include 'loaded' %}")]);
    env.add_loader(|_: &str| Ok(Some("{{ g }}".to_owned())));
    env.add_global("g", "<");
    assert_eq!(render(&env, "added"), "<<");
    let (before, expression) = (env.clone(), env.compile_expression("g").unwrap());
    env.add_global("g", ">");
    env.set_autoescape(true);
    assert_eq!((render(&before, "added"), render(&env, "added")), ("<<".into(), "&gt;&gt;".into()));
    assert_eq!(expression.evaluate(()).unwrap(), "<".into());
}

#[test]
fn names_decide_autoescaping() {
    let escapes = |name: &str| render(&environment(&[(name, "{{ '<' }}")]), name) == "&lt;";
    for name in ["a.html", "a.HTM", "d/a.xml", "a.svg", "a.html.j2", "a.xml.jinja", "é.html.Jinja2"] {
        assert!(escapes(name), "{name}");
    }
    for name in ["html", "a.txt", "a.j2", "a.html.txt", "a.html.j2.j2", "a.html/b", "a.xhtml", ""] {
        assert!(!escapes(name), "{name}");
    }
}

#[test]
fn syntax_changes_keep_the_dialects_other_defaults() {
    let mut env = Environment::with_dialect(Dialect::Chat);
    env.set_syntax(Syntax::new().block_start("<%").block_end("%>")).unwrap();
    assert_eq!(env.render_str("  <% if true %>\nyes<% endif %>", ()).unwrap(), "yes");
    assert!(env.set_syntax(Syntax::new().comment_start("")).unwrap_err().message().contains("comment_start"));
}

#[test]
fn undefined_modes() {
    let outcome = |mode, source| {
        let mut env = Environment::new();
        env.set_undefined(mode);
        env.render_str(source, ()).map_err(|error| error.kind())
    };
    assert_eq!(outcome(Undefined::Lenient, "{{ a }}"), Ok(String::new()));
    assert_eq!(outcome(Undefined::Lenient, "{{ a.b }}"), Err(ErrorKind::Undefined));
    assert_eq!(outcome(Undefined::Chainable, "{{ a.b }}"), Ok(String::new()));
    assert_eq!(outcome(Undefined::Strict, "{{ a }}"), Err(ErrorKind::Undefined));
    assert_eq!(outcome(Undefined::Debug, "{{ a }}"), Ok("{{ a }}".into()));
}

#[test]
fn the_clock_and_the_spelling_of_booleans_can_be_set() {
    let mut env = Environment::with_dialect(Dialect::Chat);
    env.set_now("2025-01-15T12:00:00").unwrap();
    env.set_lowercase_booleans(true);
    assert_eq!(env.render_str("{{ strftime_now('%d %b %Y') }} {{ true }}", ()).unwrap(), "15 Jan 2025 true");
    assert!(env.set_now("2025-02-30T12:00:00").is_err());
}

#[test]
fn the_logger_gets_maxbots_messages() {
    let messages = Arc::new(Mutex::new(Vec::new()));
    let (mut env, sink) = (Environment::with_dialect(Dialect::Maxbot), Arc::clone(&messages));
    env.set_logger(move |level, message| sink.lock().unwrap().push((level, message.to_owned())));
    env.render_str("{% debug 1 + 1 %}{% warning 'low' %}", ()).unwrap();
    assert_eq!(*messages.lock().unwrap(), [(LogLevel::Debug, "2".into()), (LogLevel::Warning, "low".into())]);
}

#[test]
fn limits_on_source_apply_to_templates_added_earlier() {
    for (limits, setting) in
        [(Limits::default().max_source(8), "max_source"), (Limits::default().max_nesting(2), "max_nesting")]
    {
        let mut env = environment(&[("t", "{{ [[[[1]]]] }}")]);
        env.set_limits(limits);
        let error = env.get_template("t").unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(setting), "{error}");
    }
}

#[test]
fn a_template_lists_what_it_needs() {
    let source = "{% extends 'base' %}{% block b %}{% for i in range(n) %}{{ i }}{{ user.name }}{{ n }}{% endfor %}\
                  {% include 'part' %}{% endblock %}";
    let env = environment(&[("t", source)]);
    let template = env.get_template("t").unwrap();
    assert_eq!((template.name(), template.source()), ("t", source));
    assert_eq!(template.variables(), ["n", "user"]);
    assert_eq!(template.templates(), ["base", "part"]);
    assert_eq!(template.blocks(), ["b"]);
    assert_eq!(env.compile_expression("b or range(a)").unwrap().variables(), ["a", "b"]);
}

#[test]
fn dialects_are_read_by_name() {
    for &dialect in Dialect::ALL {
        assert_eq!(dialect.to_string().parse::<Dialect>().unwrap(), dialect);
    }
    assert!("twig".parse::<Dialect>().unwrap_err().message().contains("jinja, chat"));
}
