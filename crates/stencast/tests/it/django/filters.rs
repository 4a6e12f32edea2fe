use serde_json::json;

use super::{check, failure};

#[test]
fn floats_print_without_an_exponent_up_to_200_digits() {
    check(
        &json!({"small": -1.5e-7}),
        &[("{{ 1e20 }} {{ small }} {{ 1e300 }} {{ 2.0 }}", "100000000000000000000 -0.00000015 1e+300 2.0")],
    );
}

#[test]
fn floatformat_rounds_the_decimal_digits() {
    check(
        &json!({}),
        &[
            ("{{ 999.995|floatformat:'2g' }} {{ 1.005|floatformat:2 }} {{ -0.04|floatformat }}", "1,000.00 1.01 0.0"),
            ("{{ '1e3'|floatformat:'-2' }} {{ 1234|floatformat:'gu' }} {{ True|floatformat:1 }}", "1000 1234 1.0"),
            ("[{{ 'x'|floatformat }}] {{ 'nan'|floatformat }} {{ 1.25|floatformat:'x' }}", "[] nan 1.25"),
        ],
    );
}

#[test]
fn floatformat_reads_whatever_python_does() {
    check(
        &json!({}),
        &[
            ("{{ '١٢.٥'|floatformat:2 }} {{ '１２'|floatformat }} {{ 'sNaN1'|floatformat }}", "12.50 12 sNaN1"),
            ("{{ '1e99999999999999999999'|floatformat }}", "1e99999999999999999999"),
            ("{{ '1e-99999999999999999999'|floatformat:1 }} [{{ '1e'|floatformat }}]", "0.0 []"),
        ],
    );
}

#[test]
fn a_file_size_of_over_200_digits_has_an_exponent() {
    check(&json!({}), &[("{{ 1e300|filesizeformat }} {{ 1e215|filesizeformat|length }}", "8.8e+284\u{a0}PB 205")]);
}

#[test]
fn each_filter_decides_whether_safety_survives() {
    check(
        &json!({"tag": "<a>", "tags": ["<"]}),
        &[
            ("{{ '<a>'|lower }} {{ '<a>'|upper }} {{ '<a>'|last }} {{ '<a>'|first }}", "<a> &lt;A&gt; > &lt;"),
            ("{{ '<;'|cut:'x' }} {{ '<;'|cut:';' }} {{ '<'|add:'>' }} {{ '<'|add:tag }}", "<; &lt; <> &lt;&lt;a&gt;"),
            ("{{ tags|safeseq|safe }} {{ tag|escape|escape }} {{ tag|join:'<' }}", "['<'] &lt;a&gt; &lt;<a<&gt;"),
        ],
    );
}

#[test]
fn wrong_input_is_passed_over_or_refused_as_in_django() {
    check(
        &json!({"mixed": [{"a": 1}, {"a": "b"}]}),
        &[
            ("[{{ 1|add:'a' }}{{ mixed|dictsort:'a' }}{{ mixed|dictsort:'b' }}{{ 'a'|stringformat:'d' }}]", "[]"),
            ("{{ 5|length }} {{ 5|join:',' }} {{ 'abc'|slice:'x' }} {{ 'abc'|truncatechars:'x' }}", "0 5 abc abc"),
        ],
    );
    for source in ["{{ 1|last }}", "{{ 1|divisibleby:0 }}", "{{ 'a'|center:'x' }}", "{{ '2030-01-01'|date:'H' }}"] {
        assert_eq!(failure(source).kind(), stencast::ErrorKind::Runtime, "{source}");
    }
}

#[test]
fn broken_markup_is_read_as_python_reads_it() {
    check(
        &json!({}),
        &[
            ("{{ '<<b>i>a<!-- b -->&amp c < d<e'|striptags }}", "a&amp; c < d<e"),
            (
                r#"{{ '<a b=">"><br><i/>one &lt; two</a>'|truncatewords_html:2 }}"#,
                r#"<a b=">"><br><i/></i>one &lt; …</a>"#,
            ),
            ("{{ '<script>a<b>cdef</script>'|truncatechars_html:4 }}", "<script>a&lt;b…</script>"),
        ],
    );
}

#[test]
fn addresses_become_links() {
    check(
        &json!({"text": "(www.example.org/é?a=b c), me@example.org; a@b"}),
        &[(
            "{{ text|urlize }}",
            "(<a href=\"http://www.example.org/%C3%A9?a=b\" rel=\"nofollow\">www.example.org/é?a=b</a> c), \
             <a href=\"mailto:me@example.org\">me@example.org</a>; a@b",
        )],
    );
}

#[test]
fn dates_keep_their_own_offset() {
    check(
        &json!({"at": "2024-02-29T00:30:01.5-09:30", "plain": "2024-12-30 12:00"}),
        &[
            ("{{ at|date:'c' }} {{ at|date:'r' }}", "2024-02-29T00:30:01.500000-09:30 Thu, 29 Feb 2024 00:30:01 -0930"),
            ("{{ at|date:'U Z T L t z P' }}", "1709200801 -34200 UTC-09:30 True 29 60 12:30 a.m."),
            (
                "{{ plain|date:'o W e T P' }} [{{ '12:00'|date }}{{ 'soon'|date }}{{ at|time:'Y' }}]",
                "2025 1  UTC noon []",
            ),
            (
                "{{ at|timesince:'2024-02-29T11:02:01.5Z' }} [{{ at|timesince:plain }}]",
                "1\u{a0}hour, 2\u{a0}minutes []",
            ),
            ("{{ plain|timesince }} {{ plain|timeuntil }}", "5\u{a0}years, 5\u{a0}months 0\u{a0}minutes"),
        ],
    );
}
