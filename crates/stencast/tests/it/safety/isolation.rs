//! No render sees another's data or changes.

use std::panic::{AssertUnwindSafe, catch_unwind};

use serde_json::json;
use stencast::{Dialect, Environment, InPlace, Value, context};

use super::environment;

/// Each changes all that it can reach, and shows what it found.
fn meddlers() -> [(Environment, &'static str); 3] {
    let jinja = "{% import 'module' as module %}{% for l in [given, global, module.kept, [0]] %}{% do l.append(1) %}{{ l|length }}{% endfor %}";
    let django = "{% cycle 'a' 'b' %}{% ifchanged 1 %}new{% endifchanged %}{{ given.pop }}{{ global.pop }}";
    let json =
        r#"{"$scope": {"own": [0]}, "$template": ["{{[given, global, own].map(l => l.append(1).count()).join('')}}"]}"#;
    let mut meddlers = [
        (environment(Dialect::Jinja, &[("main", jinja), ("module", "{% set kept = [0] %}")]), "2222"),
        (environment(Dialect::Django, &[("main", django)]), "anew00"),
        (environment(Dialect::Json, &[("main", json)]), "[\n  \"222\"\n]"),
    ];
    meddlers.iter_mut().for_each(|(env, _)| env.add_global("global", [0]));
    meddlers
}

#[test]
fn changes_last_for_one_render() {
    let data = json!({"given": [0]});
    let shared = Value::from_serialize(&data).unwrap();
    for (env, expected) in meddlers() {
        let template = env.get_template("main").unwrap();
        let render_often = || {
            for _ in 0..20 {
                for output in [template.render(&data), template.render(InPlace(&data)), template.render(&shared)] {
                    assert_eq!(output.unwrap(), expected);
                }
            }
        };
        std::thread::scope(|scope| (0..3).for_each(|_| drop(scope.spawn(render_often))));
    }
}

#[test]
fn nothing_is_left_over_for_the_next_render() {
    let writes = "{% set kept = secret %}{% do given.append(secret) %}{% set text %}{{ secret }}{% macro m() %}{{ end() }}{% endmacro %}{{ m() }}{% endset %}";
    let reads = "{% macro m(a, b) %}{{ a }}{{ b }}{% endmacro %}{{ secret }}{{ kept }}{{ text }}{{ m() }}{{ given }}";
    let mut env = environment(Dialect::Jinja, &[("writes", writes), ("reads", reads)]);
    let endings: [fn() -> stencast::Result<()>; 3] = [|| Ok(()), || Err(stencast::Error::new("no")), || panic!("no")];
    for (ending, succeeds) in endings.into_iter().zip([true, false, false]) {
        env.add_function("end", ending);
        let write =
            || env.get_template("writes")?.render(context! { given => [0], secret => "a secret of some length" });
        assert_eq!(matches!(catch_unwind(AssertUnwindSafe(write)), Ok(Ok(_))), succeeds);
        assert_eq!(env.get_template("reads").unwrap().render(context! { given => [0] }).unwrap(), "[0]");
    }
}
