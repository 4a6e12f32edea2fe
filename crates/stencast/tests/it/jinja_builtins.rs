//! The corners of Jinja's builtins that the examples in `docs/` leave out. The outputs are Jinja2's.

use stencast::{Dialect, Environment, ErrorKind, Limits, Syntax};

#[track_caller]
fn prints(env: &Environment, cases: &[(&str, &str)]) {
    for (template, expected) in cases {
        assert_eq!(env.render_str(template, ()).unwrap(), *expected, "{template}");
    }
}

fn escaping() -> Environment {
    let mut env = Environment::new();
    env.set_autoescape(true);
    env
}

fn chat_at(now: &str) -> Environment {
    let mut env = Environment::with_dialect(Dialect::Chat);
    env.set_now(now).unwrap();
    env
}

#[test]
fn lookup_prefers_attributes_after_a_dot_and_items_in_brackets() {
    prints(
        &Environment::new(),
        &[
            (
                "{% set d = {'items': 1} %}{{ d.items is callable }} {{ d['items'] }} {{ d['keys']()|list }}",
                "True 1 ['items']",
            ),
            (
                "{{ namespace(a=1)['a'] }} {{ [5].0 }} {{ none.a is defined }} {{ {}[[]] is defined }}",
                "1 5 False False",
            ),
        ],
    );
}

#[test]
fn lazy_filters_do_nothing_until_they_are_read() {
    prints(
        &Environment::new(),
        &[
            ("{% set a, b, c = 1|map('nope'), 1|items, [1]|slice(0) %}{{ 'true' if []|select }}", "true"),
            ("{{ none|map|list }} {{ 0|selectattr|list }} {{ []|select|map('nope')|list }}", "[] [] []"),
            ("{{ [1, 'a']|map('abs')|first }} {{ range(10**15)|select('odd')|batch(2)|first }}", "1 [1, 3]"),
            (
                "{% set xs = [1] %}{% set ys = xs|map('string') %}{% do xs.append(2) %}{{ ys|first }} {{ ys|list }}",
                "1 ['2']",
            ),
            ("{{ ['7', 'x']|map('int', default=0)|select('divisibleby', num=7)|list }}", "[7, 0]"),
        ],
    );
}

#[test]
fn attribute_paths_take_indices_and_defaults() {
    prints(
        &Environment::new(),
        &[
            ("{{ [{'a': [4]}, {'a': []}]|map(attribute='a.0', default=9)|list }} {{ [(1, 2)]|sum(1) }}", "[4, 9] 2"),
            ("{{ [{'k': 'B'}, {}, {'k': 'b'}]|groupby('k', 'z')|map(attribute='grouper')|list }}", "['B', 'z']"),
        ],
    );
}

#[test]
fn sorting_is_stable_and_accepts_equal_keys_without_an_order() {
    prints(
        &Environment::new(),
        &[
            (
                "{{ ['b', 'A', 'a']|sort(reverse=true) }} {{ ['b', 'B']|sort(case_sensitive=true) }}",
                "['b', 'A', 'a'] ['B', 'b']",
            ),
            (
                "{{ [none, none]|sort }} {{ [{}, {}]|sort(attribute='a') }} {{ [1, 1.0, true]|unique|list }}",
                "[None, None] [{}, {}] [1]",
            ),
        ],
    );
}

#[test]
fn rows_and_columns_are_filled() {
    prints(
        &Environment::new(),
        &[
            (
                "{{ range(4)|slice(3, 'x')|list }} {{ [1]|slice(-1)|list }} {{ [1, 2]|batch(0)|list }}",
                "[[0, 1], [2, 'x'], [3, 'x']] [] [[], [1, 2]]",
            ),
            ("{{ {'a': 1, 'b': 2}|last }} {{ [1, 2]|select|reverse }} {{ []|max is undefined }}", "b [2, 1] True"),
        ],
    );
}

#[test]
fn numbers_are_read_as_python_reads_them() {
    prints(
        &Environment::new(),
        &[
            (
                "{{ '0x1f'|int(base=0) }} {{ '1_0'|int }} {{ 'inf'|int }} {{ '12'|int(base=99) }} {{ []|float }}",
                "31 10 0 12 0.0",
            ),
            (
                "{{ (-9223372036854775807 - 1)|abs }} {{ 7|round(-1, 'floor') }} {{ 2.5|round(none) }}",
                "9223372036854775808 0.0 2",
            ),
            (
                "{{ [1, -5.5, 999999, 1e24, 1e30, 'nan']|map('filesizeformat')|join(', ') }}",
                "1 Byte, -5 Bytes, 1000.0 kB, 1000.0 ZB, 1000000.0 YB, nan YB",
            ),
        ],
    );
}

#[test]
fn text_is_laid_out() {
    prints(
        &Environment::new(),
        &[
            (r"{{ 'a\n\nb\n'|indent(2) }}|{{ 'a\n\nb'|indent(1, blank=true) }}", "a\n\n  b\n|a\n \n b"),
            (
                "{{ 'one two three'|truncate(9) }}|{{ 'one two three'|truncate(9, leeway=0) }}|{{ [1]|truncate }}",
                "one two three|one...|[1]",
            ),
            (r"{{ 'abcdef gh\n\ni'|wordwrap(4, false, '/') }}", "abcdef/gh//i"),
            ("{{ 'ab cd'|wordwrap(7 / 2) }}", "ab\ncd"),
        ],
    );
}

#[test]
fn safe_strings_stay_safe_where_jinja_keeps_them() {
    prints(
        &escaping(),
        &[
            (
                "{% set b = '<b>'|safe %}{{ b|upper }} {{ b|title }} {{ b|trim }} {{ b|first }} {{ b|last }}",
                "<B> &lt;B&gt; <b> &lt; >",
            ),
            ("{{ '<a>'|replace('a', '<i>'|safe) }} {{ '<a>'|safe|replace('a', '&') }}", "&lt;<i>&gt; <&amp;>"),
            (
                "{{ ['<', '>']|join('<br>'|safe) }} {{ ['<']|join }} {{ '<%s>'|safe|format('&') }}",
                "&lt;<br>&gt; &lt; <&amp;>",
            ),
            (
                "{{ _('<b>%(x)s</b>', x='<') }} {{ '<b> c d e'|safe|truncate(7, end='&', leeway=0) }}",
                "<b>&lt;</b> <b> c&amp;",
            ),
        ],
    );
}

#[test]
fn urlize_finds_addresses() {
    prints(
        &Environment::new(),
        &[
            (
                "{{ '(www.example.org/a_(b)),'|urlize(8) }}",
                r#"(<a href="https://www.example.org/a_(b)" rel="noopener">www.exam...</a>),"#,
            ),
            (
                "{{ 'http://[::1]:80'|urlize(target='_top') }}",
                r#"<a href="http://[::1]:80" rel="noopener" target="_top">http://[::1]:80</a>"#,
            ),
            (
                "{{ '<me@example.org> a.com @a.b http://'|urlize }}",
                r#"&lt;<a href="mailto:me@example.org">me@example.org</a>&gt; a.com @a.b http://"#,
            ),
            ("{{ 'tel:1 tel:'|urlize(extra_schemes=['tel:']) }}", r#"<a href="tel:1" rel="noopener">tel:1</a> tel:"#),
        ],
    );
}

#[test]
fn strftime_has_the_flags_of_the_c_library() {
    prints(
        &chat_at("2021-01-03T15:04:05"),
        &[
            (
                "{{ strftime_now('%A %-d %B %Y, %I:%M %p|%c') }}",
                "Sunday 3 January 2021, 03:04 PM|Sun Jan  3 15:04:05 2021",
            ),
            (
                "{{ strftime_now('%j %U %W %G-%V %_m %^b %5y %Oe %f %z%Z %q %% %') }}",
                "003 01 00 2020-53  1 JAN 00021  3 000000  %q % %",
            ),
        ],
    );
}

#[test]
fn wordwrap_ends_lines_with_the_newline_sequence() {
    let mut env = Environment::new();
    env.set_syntax(Syntax::default().newline_sequence("\r\n")).unwrap();
    prints(&env, &[("{{ 'a b'|wordwrap(1) }}", "a\r\nb")]);
}

#[test]
fn the_translator_gets_the_context_and_the_count() {
    let mut env = Environment::new();
    env.set_translator(|message| Some(format!("{:?} {} {:?}", message.context, message.text, message.plural)));
    prints(
        &env,
        &[
            ("{{ _('%(a)s', a=1) }}", "None 1 None"),
            ("{{ npgettext('c', 'one', '%(num)s', 3) }}", r#"Some("c") one Some(("3", 3))"#),
        ],
    );
}

#[test]
fn underscore_follows_a_replaced_gettext() {
    let mut env = Environment::new();
    env.add_function("gettext", |message: &str| message.to_uppercase());
    prints(&env, &[("{{ _('hi') }}", "HI")]);
}

#[test]
fn errors_name_their_cause() {
    for (expression, cause) in [
        ("[1]|map('nope')|list", "no filter named `nope`"),
        ("[1]|select(odd)|list", "`odd` is undefined"),
        ("[1]|select|last", "read from its end"),
        ("['a']|sum(start='')", "strings cannot be summed"),
        ("{'a b': 1}|xmlattr", "name of an attribute"),
        ("'a'|truncate(2)", "at least 3"),
        ("'a'|urlize(extra_schemes=['x'])", "`x` is not the start"),
        ("1|round(method='up')", "method of rounding"),
        ("range(1, 2, 0)", "step of zero"),
        ("cycler()", "one or more items"),
    ] {
        let error = Environment::new().render_str(&format!("{{{{ {expression} }}}}"), ()).unwrap_err();
        assert!(error.message().contains(cause), "{expression}: {error}");
    }
}

#[test]
fn runaway_builtins_meet_a_limit() {
    let mut env = Environment::with_dialect(Dialect::Chat);
    let mut limits = Limits::default();
    (limits.max_steps, limits.max_memory) = (100_000, 1 << 20);
    env.set_limits(limits);
    for expression in [
        "'a'|center(10**12)",
        "'a'|indent(10**12)",
        r"('a\n' * 9000)|indent(9000)",
        "('a ' * 9000)|wordwrap(1, wrapstring='-' * 9000)",
        "('ab.org ' * 900)|urlize(target='-' * 9000)",
        "('a' * 9000)|replace('a', 'b' * 9000)",
        "range(10**15)|join",
        "range(10**15)|sum",
        "range(10**15)|sort",
        "range(10**15)|max",
        "range(10**15)|reverse|unique|list",
        "range(10**15)|select('none')|first",
        "[1]|batch(10**12, 0)|list",
        "[1]|slice(10**12)|list",
        "[1]|tojson(indent=10**12)",
        "1|round(10**12, 'ceil')",
        "lipsum(10**12)",
        "lipsum(1, max=10**15)",
        "strftime_now('%99999999999999999999999d')",
    ] {
        let error = env.render_str(&format!("{{{{ {expression} }}}}"), ()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{expression}: {error}");
    }
}
