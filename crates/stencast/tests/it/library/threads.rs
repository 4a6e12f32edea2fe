//! What may be stored, and shared among threads. Losing one of these traits would break users' programs.

use std::cell::Cell;
use std::sync::mpsc;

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

#[test]
fn a_thread_can_render_while_it_ends() {
    fn render() -> String {
        let source = "{% macro m(d) %}{{ d.text * 9 }}{% endmacro %}{{ m({'text': v[0]})|upper }}";
        super::environment(&[]).render_str(source, context! { v => Value::from(["ab"]) }).unwrap()
    }
    struct Farewell(mpsc::Sender<String>);
    impl Drop for Farewell {
        fn drop(&mut self) {
            self.0.send(render()).unwrap();
        }
    }
    thread_local! {
        static FAREWELL: Cell<Option<Farewell>> = const { Cell::new(None) };
    }
    let (sender, outputs) = mpsc::channel();
    // What the first render leaves with the thread is set up later than the farewell, and so is dropped before it.
    let work = || {
        FAREWELL.set(Some(Farewell(sender)));
        render()
    };
    let first = std::thread::spawn(work).join().unwrap();
    assert_eq!([first, outputs.recv().unwrap()], ["AB".repeat(9), "AB".repeat(9)]);
}
