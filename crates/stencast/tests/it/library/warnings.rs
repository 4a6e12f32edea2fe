use stencast::{Dialect, Environment, Warning};

fn warnings(dialect: Dialect, name: &str, source: &str) -> Vec<Warning> {
    let mut env = Environment::with_dialect(dialect);
    env.add_template(name, source).unwrap();
    env.warnings(name)
}

/// Asserts that there is a warning at each variable called `bad`, and nowhere else.
fn assert_marks_bad(dialect: Dialect, sources: &[&str]) {
    for source in sources {
        let columns: Vec<_> = warnings(dialect, "page.html", source).iter().filter_map(Warning::column).collect();
        let expected: Vec<_> = source.match_indices("bad").map(|(at, _)| at + 1).collect();
        assert_eq!(columns, expected, "{source}");
    }
}

#[test]
fn values_in_unquoted_attributes_and_scripts_are_marked() {
    let sources = [
        "<a href={{ bad }} id = x{{ bad }}{{ bad }} title=\"{{ a }}\" alt='>{{ a }}' {{ a }}>b={{ a }}</a>",
        "<SCRIPT src=\"{{ a }}\">if (1 <b) x = '{{ bad }}'</Script> {{ a }}",
        "<script-list>{{ a }}</script-list> 1 < x={{ a }} <!-- <script> <a b={{ a }} --> {{ a }}",
        "<a {% if a %}x={{ bad }}{% else %}y=\"{{ a }}\"{% endif %}>",
        "{% block b %}<script>{% for a in b %}{{ bad }}{% endfor %}</script>{% endblock %}",
    ];
    assert_marks_bad(Dialect::Jinja, &sources);
    assert_marks_bad(Dialect::Django, &sources);
}

#[test]
fn values_that_were_made_harmless_are_not() {
    assert_marks_bad(
        Dialect::Jinja,
        &[
            "<script>{{ a|tojson }} {{ a|int }} {{ a|safe }} {{ 1 if a else 2 }} {{ bad|tojson|upper }}</script>",
            "<a href=/{{ a|urlencode }} x={{ bad|tojson }}>",
            "<script>{% macro m() %}{{ a }}<a b={{ bad }}>{% endmacro %}{{ bad }}</script>",
        ],
    );
    assert_marks_bad(Dialect::Django, &["<script>'{{ a|escapejs }}' {{ bad|upper }}</script>"]);
    assert!(warnings(Dialect::Jinja, "page.txt", "<a href={{ a }}>").is_empty());
}

#[test]
fn chained_comparisons_are_marked_in_django_alone() {
    assert_marks_bad(
        Dialect::Django,
        &[
            "{% if a > b and b > c %}{% elif a or bad <= b < c %}{% endif %}",
            "{% if a == '> 1 >' %}{% endif %}{% comment %}{% if a > b > c %}{% endcomment %}",
        ],
    );
    let source = "{% if a > b > c %}{% endif %}";
    assert!(warnings(Dialect::Jinja, "page.html", source).is_empty());
    insta::assert_snapshot!(warnings(Dialect::Django, "page.html", source)[0]);
}
