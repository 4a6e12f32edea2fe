use serde_json::json;

use super::{check, check_with, environment};

#[test]
fn loops_count_and_fall_back() {
    check(
        &json!({"nothing": null}),
        &[
            (
                "{% for c in 'ab' reversed %}{{ c }}{{ forloop.counter0 }}{{ forloop.revcounter0 }}{% endfor %}",
                "b01a10",
            ),
            ("{% for c in 'a' %}{% for d in nothing %}{% empty %}{{ forloop.last }}{% endfor %}{% endfor %}", "True"),
            (
                "{% for c in 'a' %}{{ forloop.keys|join:' ' }}{% endfor %}",
                "parentloop counter0 counter revcounter revcounter0 first last",
            ),
        ],
    );
}

#[test]
fn cycles_last_for_a_template_and_ifchanged_for_a_loop() {
    check_with(
        &[("part", "{% cycle 1 2 %}{% ifchanged c %}!{% endifchanged %}")],
        &json!({"rows": ["aab", "bb"]}),
        &[
            ("{% for c in 'aab' %}{% include 'part' %}{% endfor %}", "1!11!"),
            ("{% for row in rows %}{% for c in row %}{% cycle 1 2 %}{% endfor %}{% endfor %}", "12121"),
            ("{% for row in rows %}{% for c in row %}{% cycle 1 2 %}{% endfor %}{% resetcycle %}{% endfor %}", "12112"),
            (
                "{% for row in rows %}{% for c in row %}{% ifchanged %}{{ c }}{% else %}={% endifchanged %}{% endfor %}{% endfor %}",
                "a=bb=",
            ),
            (
                "{% for a in 'xyz' %}{% for b in none %}{% ifchanged b %}{% endifchanged %}{% empty %}{% ifchanged 1 %}!{% endifchanged %}{% endfor %}{% endfor %}",
                "!",
            ),
        ],
    );
}

#[test]
fn small_tags() {
    check(
        &json!({"tag": "<", "words": ["ab", "ac", "b"], "request": {"GET": {"q": ["a b"], "page": 1}}}),
        &[
            ("{% regroup words by 0|upper as g %}{% for k, v in g %}{{ k }}{{ v|length }}{% endfor %}", "A2B1"),
            ("{% firstof missing 0 tag %}{% firstof tag as t %}{{ t }}", "&lt;&lt;"),
            ("{% widthratio 1|add:missing 1 1 as tag %}{{ tag }}", "&lt;"),
            ("{% widthratio 5 2 1 %} {% widthratio 1 0 9 %} [{% widthratio tag 1 9 %}]", "2 0 []"),
            (r#"{% now "<jS \o\f F>" %} {% now "<Y" as year %}{{ year }}"#, "<15th of June> &lt;2030"),
            ("{% querystring page=None tag=words|slice:'2' %}", "?q=a+b&amp;tag=ab&amp;tag=ac"),
            (
                "{% comment %}{% if %}{% endcomment %}{% verbatim a %}{% endverbatim %}{% endverbatim a %}",
                "{% endverbatim %}",
            ),
            ("{% templatetag opencomment %}{% debug %}{{\n}}", "{#{{\n}}"),
        ],
    );
}

#[test]
fn filler_has_the_size_asked_for() {
    let env = environment(&[]);
    assert_eq!(env.render_str("{% lorem 30 w random %}", ()).unwrap().split(' ').count(), 30);
    let paragraphs = env.render_str("{% lorem 3 p %}", ()).unwrap();
    assert!(paragraphs.starts_with("<p>Lorem ipsum dolor"));
    assert_eq!(paragraphs.matches("</p>\n\n<p>").count(), 2);
}

#[test]
fn messages_without_a_translator() {
    check(
        &json!({"tag": "<", "codes": ["pt-br", ["de-at", "Austrian"]]}),
        &[
            ("{% load i18n %}{% trans '5% <b>'|title %} {% trans tag noop %}", "5% <B> &lt;"),
            (
                "{% load blocktrans from i18n %}{% blocktrans trimmed %}\n 5% \n {{ tag }}{{ tag.0 }}\n{% endblocktrans %}",
                "5% &lt;",
            ),
            (
                "{% load i18n %}{% blocktrans with tag as a count a|length as n asvar t %}{{ n }}{% plural %}{% endblocktrans %}[{{ t }}{{ n }}]",
                "[1]",
            ),
            (
                "{% load i18n %}{% get_language_info_list for codes as all %}{% for l in all %}{{ l.code }} {% endfor %}",
                "pt-br de ",
            ),
            (
                "{% load i18n %}{% get_available_languages as all %}{{ all.0.1 }} {{ 'fr'|language_name_translated }}",
                "Afrikaans French",
            ),
        ],
    );
}
