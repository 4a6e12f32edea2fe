use std::collections::BTreeMap;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use stencast::{CancelHandle, Dialect, Environment, ErrorKind, Limits, Value, ValueKind, context};

use super::environment;

#[test]
fn a_buffer_is_appended_to_and_survives_a_failure() {
    let env = environment(&[("t", "{{ n }}={{ 6 // n }};")]);
    let (template, mut buffer) = (env.get_template("t").unwrap(), String::new());
    template.render_into(context! { n => 2 }, &mut buffer).unwrap();
    template.render_into(context! { n => 0 }, &mut buffer).unwrap_err();
    template.render_into(context! { n => 3 }, &mut buffer).unwrap();
    assert_eq!(buffer, "2=3;3=2;");
}

#[test]
fn a_failing_writer_and_a_panicking_function_leave_later_renders_correct() {
    let mut env =
        environment(&[("t", "{% set xs = [] %}{% do xs.append(xs) %}{% filter upper %}a{{ f(bad) }}{% endfilter %}")]);
    env.add_function("f", |bad: bool| if bad { panic!("on purpose") } else { "b" });
    let template = env.get_template("t").unwrap();

    let error = template.render_to((), &mut [0_u8; 1][..]).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Io);
    assert!(std::error::Error::source(&error).unwrap().is::<io::Error>());
    assert!(catch_unwind(AssertUnwindSafe(|| template.render(context! { bad => true }))).is_err());

    let mut written = Vec::new();
    template.render_to((), &mut written).unwrap();
    assert_eq!((written, template.render(()).unwrap()), (b"AB".into(), "AB".into()));
}

#[test]
fn a_function_may_render_another_template() {
    let inner = environment(&[("inner", "<{{ text }}>")]);
    let mut env = Environment::new();
    env.add_filter("wrap", move |text: &str| inner.get_template("inner")?.render(context! { text }));
    let text = "long enough to live in the arena";
    assert_eq!(env.render_str("{{ text|wrap }} {{ text }}", context! { text }).unwrap(), format!("<{text}> {text}"));
}

#[test]
fn one_block_sees_the_top_level_and_runs_alone() {
    let env = environment(&[
        ("base", "{% block a %}{{ 1 // 0 }}{% endblock %}{% block b %}base{% endblock %}"),
        ("page", "{% extends 'base' %}{% set x = n + 1 %}{% block b %}{{ x }} {{ super() }}{% endblock %}"),
    ]);
    let page = env.get_template("page").unwrap();
    assert_eq!(page.render_block("b", context! { n => 1 }).unwrap(), "2 base");
    assert!(page.render_block("c", context! { n => 1 }).unwrap_err().message().contains("`c`"));
}

#[test]
fn a_macro_is_called_by_position_or_by_name() {
    let env = environment(&[("m.html", "{% macro m(a='-', b='-') %}{{ a }}{{ b }}{{ c }}{% endmacro %}")]);
    let template = env.get_template("m.html").unwrap();
    assert_eq!(template.call_macro("m", (), ()).unwrap(), "--");
    assert_eq!(template.call_macro("m", ["<"], context! { c => 3 }).unwrap(), "&lt;-3");
    assert_eq!(template.call_macro("m", context! { b => [1] }, ()).unwrap(), "-[1]");
    assert!(template.call_macro("m", 1, ()).unwrap_err().message().contains("a tuple"));
    assert!(template.call_macro("m", BTreeMap::from([(1, 1)]), ()).unwrap_err().message().contains("string keys"));
    assert!(template.call_macro("n", (), ()).unwrap_err().message().contains("`n`"));
}

#[test]
fn a_context_must_have_names() {
    assert_eq!(Environment::new().render_str("", [1, 2]).unwrap_err().kind(), ErrorKind::Runtime);
}

#[test]
fn expressions_give_values() {
    let env = Environment::new();
    let evaluate = |source| env.compile_expression(source).unwrap().evaluate(context! { xs => [3, 1] }).unwrap();
    assert_eq!(
        evaluate("{'sorted': xs|sort, 'big': xs|select('>', 2)}").to_json().unwrap(),
        r#"{"sorted":[1,3],"big":[3]}"#
    );
    assert_eq!(evaluate("missing").kind(), ValueKind::Undefined);
    assert!(evaluate("'<'|safe").is_safe());
    assert_eq!(env.compile_expression("1 +").unwrap_err().kind(), ErrorKind::Syntax);

    let sum = env.compile_expression("range(n)|map('abs')|sum").unwrap();
    let error = sum.configure().limits(Limits::default().max_steps(100)).evaluate(context! { n => 1000 }).unwrap_err();
    assert!(error.message().contains("max_steps"));
}

#[test]
fn a_cancelled_render_stops() {
    let (mut env, handle) =
        (environment(&[("t", "{% for i in range(10**8) %}{{ stop(i) }}{% endfor %}")]), CancelHandle::new());
    let remote = handle.clone();
    env.add_function("stop", move |round: u64| (round == 10).then(|| remote.cancel()));
    let error = env.get_template("t").unwrap().configure().cancel_with(&handle).render(()).unwrap_err();
    assert_eq!(
        (error.kind(), error.message(), handle.is_cancelled()),
        (ErrorKind::Limit, "the render was cancelled", true)
    );
}

#[test]
fn a_render_can_have_its_own_translator() {
    let mut env = environment(&[("t", "{{ npgettext('fruit', 'apple', 'apples', 2) }}")]);
    env.set_translator(|message| Some(format!("{:?} {:?}", message.context, message.plural)));
    let (template, word) = (env.get_template("t").unwrap(), "epler".to_owned());
    assert_eq!(template.configure().translator(|_| Some(word.clone())).render(()).unwrap(), "epler");
    assert_eq!(template.render(()).unwrap(), r#"Some("fruit") Some(("apples", 2))"#);
}

#[test]
fn state_changes_only_when_a_render_succeeds() {
    let mut env = Environment::with_dialect(Dialect::Maxbot);
    env.add_template("t", "{% do slots.seen.append(n) %}{% delete user.old %}{{ 1 // n }}").unwrap();
    let template = env.get_template("t").unwrap();
    let before = Value::from_json(r#"{"slots": {"seen": []}, "user": {"old": 1}}"#).unwrap();
    let mut state = before.clone();
    template.configure().state(&mut state).render(context! { n => 0 }).unwrap_err();
    template.configure().state(&mut state).render_to(context! { n => 1 }, &mut [][..]).unwrap_err();
    assert_eq!(state, before);
    template.configure().state(&mut state).render(context! { n => 1 }).unwrap();
    assert_eq!(state.to_json().unwrap(), r#"{"slots":{"seen":[1]},"user":{}}"#);
    assert_eq!(env.render_str("{% set slots.a = 1 %}{{ slots.a }}", ()).unwrap(), "1");
}

#[test]
fn lent_data_hides_the_context() {
    let env = environment(&[("t", "{{ a }} {{ b }}")]);
    let render = env.get_template("t").unwrap().configure();
    assert_eq!(render.data("b", &[1, 2]).render(context! { a => 0, b => 0 }).unwrap(), "0 [1, 2]");
}
