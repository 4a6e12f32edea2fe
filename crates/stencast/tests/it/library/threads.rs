//! What may be stored, and shared among threads. Losing one of these traits would break users' programs.

use stencast::{CancelHandle, Environment, Error, Expression, Template, Value, Warning, context};

fn on_another_thread<T: Send + Sync, R: Send>(shared: &T, read: impl FnOnce(&T) -> R + Send) -> R {
    std::thread::scope(|scope| scope.spawn(|| read(shared)).join().unwrap())
}

#[test]
fn all_that_outlives_a_render_can_be_shared() {
    let env = super::environment(&[("t.html", "<a href={{ n }}>")]);
    let template = env.get_template("t.html").unwrap();
    let rule = env.compile_expression("n + 1").unwrap();
    let value = rule.evaluate(context! { n => 1 }).unwrap();
    let error = env.get_template("missing").unwrap_err();

    assert_eq!(on_another_thread(&env, Environment::limits), env.limits());
    assert_eq!(on_another_thread(&template, Template::name), "t.html");
    assert_eq!(on_another_thread(&rule, Expression::clone).source(), "n + 1");
    assert_eq!(on_another_thread(&value, Value::as_i64), Some(2));
    assert_eq!(on_another_thread(&error, Error::kind).to_string(), "not_found");
    assert_eq!(on_another_thread(&env.warnings("t.html")[0], Warning::line), Some(1));
    assert!(!on_another_thread(&CancelHandle::new(), CancelHandle::is_cancelled));
}
