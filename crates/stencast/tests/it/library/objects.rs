use std::cell::Cell;

use stencast::{Args, Environment, Error, Iteration, Object, OnePass, Result, Value, ValueRef, context};

use super::environment;

struct Point(i64, i64);

impl Object for Point {
    fn attribute(&self, name: &str) -> Result<Option<Value>> {
        match name {
            "x" => Ok(Some(self.0.into())),
            "broken" => Err(Error::new("on purpose")),
            _ => Ok(None),
        }
    }

    fn item(&self, key: ValueRef<'_>) -> Result<Option<Value>> {
        Ok(key.to::<usize>().ok().and_then(|index| [self.0, self.1].get(index).copied()).map(Value::from))
    }

    fn call_method(&self, name: &str, args: &mut Args<'_>) -> Result<Option<Value>> {
        if name != "moved" {
            return Ok(None);
        }
        let (right, up): (i64, Option<i64>) = (args.take()?, args.take()?);
        Ok(Some(Value::from_object(Point(self.0 + right, self.1 + up.unwrap_or(0)))))
    }

    fn length(&self) -> Option<usize> {
        Some(2)
    }

    fn iteration(&self) -> Result<Iteration> {
        Ok(Iteration::Over([self.0, self.1].into()))
    }

    fn to_text(&self) -> String {
        format!("<{}, {}>", self.0, self.1)
    }
}

#[test]
fn an_object_has_attributes_items_and_methods() {
    let mut env = Environment::new();
    env.set_autoescape(true);
    env.add_filter("y", |value: ValueRef| value.as_object::<Point>().map(|point| point.1));
    let point = Value::from_object(Point(1, 2));
    for (source, expected) in [
        ("{{ p.x }} {{ p['x'] }} {{ p[1] }} {{ p.z is defined }} {{ p|length }} {{ p|join }}", "1 1 2 False 2 12"),
        ("{{ p.moved(1).moved(0, 5) }} {{ p|y }} {{ 0|y }}", "&lt;2, 7&gt; 2 None"),
        ("{{ p.moved(1, 2, 3) }}", "too many arguments: 3 given, and at most 2 taken"),
        ("{{ p.broken }}", "on purpose"),
    ] {
        let outcome = env.render_str(source, context! { p => &point });
        assert_eq!(outcome.unwrap_or_else(|error| error.message().to_owned()), expected);
    }
    assert_eq!(env.render_str("{{ x }}", &point).unwrap(), "1");
}

#[test]
fn an_object_needs_no_methods() {
    struct Opaque;
    impl Object for Opaque {}
    let (env, opaque) = (Environment::new(), Value::from_object(Opaque));
    assert_eq!(env.render_str("{{ o }} {{ o and 1 }}", context! { o => &opaque }).unwrap(), "<Opaque> 1");
    assert!(env.render_str("{{ o|list }}", context! { o => &opaque }).unwrap_err().message().contains("Opaque"));
    assert!(opaque.to_json().is_err());
}

#[test]
fn a_lent_iterator_is_read_once_and_no_further_than_needed() {
    let env = environment(&[(
        "t",
        "{% for n in ns %}{{ n }}{% if n == 2 %}{% break %}{% endif %}{% endfor %} {{ ns|first }}",
    )]);
    let latest = Cell::new(0);
    let numbers = OnePass::new((0..).inspect(|&number| latest.set(number)));
    assert_eq!(env.get_template("t").unwrap().configure().object("ns", &numbers).render(()).unwrap(), "012 3");
    assert_eq!(latest.get(), 3);
}
