//! The reports of the commonest mistakes in templates, each as its author would see it.

use stencast::{Undefined, Value};

use super::environment;

const DATA: &str = r#"{"user": {"name": "Ana", "age": 30, "email": null}, "items": ["tea", "jam"], "total": 7}"#;

fn report(source: &str, undefined: Undefined) -> String {
    let mut env = environment(&[
        ("base.html", "{% block content %}{% endblock %}"),
        ("forms.html", "{% macro field(name, label='') %}{{ label }}{{ name }}{% endmacro %}"),
    ]);
    env.set_undefined(undefined);
    let data = Value::from_json(DATA).unwrap();
    let outcome = env.add_template("page.html", source).and_then(|()| env.get_template("page.html")?.render(data));
    outcome.unwrap_err().to_string()
}

macro_rules! mistakes {
    ($undefined:expr; $($name:ident: $source:literal,)*) => {$(
        #[test]
        fn $name() {
            insta::assert_snapshot!(stringify!($name), report($source, $undefined), $source);
        }
    )*};
}

mistakes! {
    Undefined::Lenient;
    forgotten_end_tag: "{% for item in items %}\n  <li>{{ item }}</li>\n</ul>",
    wrong_end_tag: "{% if user %}\n  {{ user.name }}\n{% endfor %}",
    misspelt_tag: "{% inclde 'base.html' %}",
    else_if: "{% if total > 9 %}many{% else if total > 1 %}some{% endif %}",
    unclosed_braces: "<p>{{ user.name }</p>",
    unclosed_string: "{{ user.name|default('stranger) }}",
    braces_within_a_tag: "{% if {{ total }} > 1 %}some{% endif %}",
    assignment_for_comparison: "{% if total = 1 %}one{% endif %}",
    operators_of_c: "{% if user && total %}yes{% endif %}",
    filter_argument_as_in_django: "{{ user.name|default:'stranger' }}",
    misspelt_variable: "{{ usr.name }}",
    misspelt_filter: "{{ user.name|uper }}",
    misspelt_test: "{{ total is divisableby 2 }}",
    misspelt_template: "{% extends 'bsae.html' %}",
    unquoted_template: "{% extends base.html %}",
    misspelt_method: "{{ user.name.uper() }}",
    misspelt_import: "{% from 'forms.html' import feild %}{{ feild('age') }}",
    misspelt_keyword: "{% from 'forms.html' import field %}{{ field('age', lable='Age') }}",
    python_builtin: "{{ len(items) }}",
    text_plus_number: "{{ 'Total: ' + total }}",
    text_compared_with_number: "{% if user.age > '18' %}adult{% endif %}",
    loop_over_number: "{% for page in total %}{{ page }}{% endfor %}",
    loop_over_map_without_items: "{% for key, value in user %}{{ key }}{% endfor %}",
    method_not_called: "{% for key, value in user.items %}{{ key }}{% endfor %}",
    loop_outside_a_loop: "{{ loop.index }}",
    missing_filter_argument: "{{ user.name|replace('a') }}",
    attribute_of_none: "{{ user.email.lower() }}",
}

mistakes! {
    Undefined::Strict;
    misspelt_attribute: "{{ user.nmae }}",
    misspelt_attribute_in_a_loop: "{% for member in [user] %}{{ member.emial }}{% endfor %}",
    misspelt_loop_variable: "{% for item in items %}{{ itme }}{% endfor %}",
    length_as_attribute: "{{ items.length }}",
    index_past_the_end: "{{ items[2] }}",
}
