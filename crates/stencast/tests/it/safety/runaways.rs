//! Templates that would never end, or not before the memory does. The command's tests run the same list.

use serde_json::{Value, json};

pub struct Runaway {
    pub dialect: &'static str,
    /// The setting that its error names when every limit is small.
    pub setting: &'static str,
    /// It starts at `main`.
    pub templates: Vec<(&'static str, String)>,
    pub context: Value,
}

const STEPS: &str = "max_steps";
const MEMORY: &str = "max_memory";
const OUTPUT: &str = "max_output";
const CALLS: &str = "max_call_depth";
const DATA: &str = "max_data_nesting";
const NESTING: &str = "max_nesting";

type Sources = Vec<(&'static str, String)>;

pub fn all() -> Vec<Runaway> {
    let inheritance = || (CALLS, "{% extends 'other' %}".to_owned());
    let extends_main = "{% extends 'main' %}";
    let module = r#"{"$module": "other", "$template": {"a": "{{(n => n)(1)}}"}}"#;
    let dialects = [
        ("jinja", [jinja(), vec![inheritance()]].concat(), extends_main),
        (
            "chat",
            [jinja(), vec![inheritance(), (MEMORY, print("strftime_now('%99999999999Y')"))]].concat(),
            extends_main,
        ),
        ("maxbot", [jinja(), maxbot(), vec![inheritance()]].concat(), extends_main),
        ("django", [django(), vec![inheritance()]].concat(), extends_main),
        ("json", json(), module),
    ];
    let mut all = Vec::new();
    for (dialect, sources, other) in dialects {
        let runaway = |(setting, main): (_, String), context| Runaway {
            dialect,
            setting,
            templates: vec![("main", main), ("other", other.to_owned())],
            context,
        };
        all.extend(sources.into_iter().map(|source| runaway(source, json!({"text": "ab".repeat(500)}))));
        let deep = (0..300).fold(json!(1), |inner, _| json!([inner]));
        let shows_it = if dialect == "json" { expand("deep") } else { print("deep") };
        all.push(runaway((DATA, shows_it), json!({ "deep": deep })));
    }
    all
}

fn print(expression: &str) -> String {
    format!("{{{{ {expression} }}}}")
}

fn nest(opener: &str, inner: &str, closer: &str) -> String {
    format!("{}{inner}{}", opener.repeat(2000), closer.repeat(2000))
}

fn forever(before: &str, body: &str) -> String {
    format!("{before}{{% for i in range(2**62) %}}{body}{{% endfor %}}")
}

fn jinja() -> Sources {
    let mut sources = [jinja_loops(), jinja_sizes(), jinja_values(), jinja_calls()].concat();
    let deep_source = [
        print(&nest("(", "1", ")")),
        print(&nest("[", "1", "]")),
        print(&nest("{1:", "1", "}")),
        print(&nest("f(", "1", ")")),
        print(&nest("not ", "1", "")),
        print(&nest("-", "1", "")),
        print(&nest("", "1", "|abs")),
        print(&nest("", "a", ".a")),
        print(&nest("1 if a else ", "1", "")),
        nest("{% if a %}", "", "{% endif %}"),
        nest("{% for a in a %}", "", "{% endfor %}"),
        nest("{% macro a() %}", "", "{% endmacro %}"),
    ];
    sources.extend(deep_source.map(|source| (NESTING, source)));
    sources
}

fn jinja_loops() -> Sources {
    let grows = |first: &str, next: &str| {
        forever(&format!("{{% set ns = namespace(x={first}) %}}"), &format!("{{% set ns.x = {next} %}}"))
    };
    let long_name = "n".repeat(50_000);
    vec![
        (STEPS, forever("", "")),
        (STEPS, "{% for i in range(2**62) if false %}{{ loop.length }}{% endfor %}".into()),
        (STEPS, print("range(2**62)|sum")),
        (STEPS, print("range(2**62)|select('none')|first")),
        (STEPS, print("0.5 in range(2**62)")),
        (STEPS, forever("{% set e = '' %}", &print(&["e"; 5000].join("~")))),
        (STEPS, forever("{% set d = {}.fromkeys(range(20)) %}", &format!("{{% if d.{long_name} %}}{{% endif %}}"))),
        (OUTPUT, forever("", "{{ text }}")),
        (OUTPUT, forever("", "{% filter truncate(200) %}{{ text }}{% endfilter %}")),
        (MEMORY, format!("{{% set all %}}{}{{% endset %}}", forever("", "{{ text }}"))),
        (MEMORY, grows("'ab'", "ns.x ~ ns.x")),
        (MEMORY, grows("[1]", "ns.x + ns.x")),
        (MEMORY, grows("[]", "[ns.x]")),
        (STEPS, grows("3", "ns.x * ns.x")),
        (MEMORY, "{% set l = [1] %}{% for x in l %}{% do l.extend([x] * 9) %}{% endfor %}".into()),
        (MEMORY, forever("{% set d = {} %}", "{% do d.update({i: text ~ i}) %}")),
        (MEMORY, forever("", "{% set l = [text ~ i] %}{% do l.append(l) %}")),
    ]
}

/// One operation whose result would be huge.
fn jinja_sizes() -> Sources {
    let expressions = [
        "'a' * 10**12",
        "[1] * 10**12",
        "(1,) * 10**12",
        "range(10**12)|list",
        "range(10**12)|sort",
        "dict(*range(10**12))",
        "'a'|center(10**12)",
        "'a'.zfill(10**12)",
        "'\\t'.expandtabs(10**12)",
        "'%999999999999s' % 1",
        "'%.999999999999f'|format(1)",
        "'{:999999999999}'.format(1)",
        "'a\\nb'|indent(10**12)",
        "('\\n' * 99999)|indent(text, blank=true)",
        "[[1]]|tojson(indent=10**12)",
        "range(10**12)|join(text)",
        "(text * 99)|replace('a', text * 99)",
        "(text * 9)|wordwrap(1, wrapstring=text * 99)",
        "[1]|batch(10**12, 0)|list",
        "[1]|slice(10**12)|list",
        "9**(9**12)",
        "1.5|round(10**12, 'ceil')",
    ];
    let mut sources: Sources = expressions.map(|expression| (MEMORY, print(expression))).into();
    sources.extend(["lipsum(10**12)", "('Σ' * 50000)|lower * 10**12"].map(|expression| (STEPS, print(expression))));
    sources
}

/// Values that share their parts, contain themselves, or are deep.
fn jinja_values() -> Sources {
    let built = |rounds: usize, next: &str, expression: &str| {
        let step =
            format!("{{% set ns.a = {} %}}{{% set ns.b = {} %}}", next.replace('x', "ns.a"), next.replace('x', "ns.b"));
        format!(
            "{{% set ns = namespace(a=1, b=1) %}}{{% for _ in range({rounds}) %}}{step}{{% endfor %}}{}",
            print(expression)
        )
    };
    let cyclic = "{% set a, b = [], [] %}{% do a.append(a) %}{% do b.append(b) %}";
    let mut sources = Vec::new();
    for expression in ["ns.a", "ns.a == ns.b", "ns.a < ns.b", "{ns.a: 1}", "ns.a|tojson", "ns.a|pprint"] {
        sources.push((STEPS, built(90, "(x, x)", expression)));
        sources.push((DATA, built(300, "(x,)", expression)));
    }
    sources.extend(["a == b", "a < b", "a in [b]", "a|tojson"].map(|used| (DATA, format!("{cyclic}{}", print(used)))));
    sources.push((DATA, "{% set ns = namespace() %}{% set ns.me = ns %}{{ ns }}".into()));
    sources.push((DATA, built(300, "x|select", "ns.a|list")));
    sources
}

fn jinja_calls() -> Sources {
    let long_name = "m".repeat(50_000);
    vec![
        (CALLS, "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}".into()),
        (STEPS, "{% macro m(n) %}{% if n %}{{ m(n - 1) }}{{ m(n - 1) }}{% endif %}{% endmacro %}{{ m(99) }}".into()),
        (
            CALLS,
            format!(
                "{{% macro {long_name}(m) %}}{{{{ m(m) }}}}{{% endmacro %}}{}",
                print(&format!("{long_name}({long_name})"))
            ),
        ),
        (CALLS, "{% macro m() %}{% call m() %}{% endcall %}{{ caller() }}{% endmacro %}{{ m() }}".into()),
        (CALLS, "{% macro key(x) %}{% do [1].sort(key=key) %}{% endmacro %}{{ key(1) }}".into()),
        (CALLS, "{% for x in [1] recursive %}{{ loop([1]) }}{% endfor %}".into()),
        (CALLS, "{% block a %}{{ self.a() }}{% endblock %}".into()),
        (CALLS, "{% include 'main' %}".into()),
        (CALLS, "{% import 'main' as me %}".into()),
        (CALLS, "{% extends 'main' %}".into()),
    ]
}

fn maxbot() -> Sources {
    let shared = "{% set slots.a = 1 %}{% for _ in range(90) %}{% set slots.a = [slots.a, slots.a] %}{% endfor %}";
    vec![(MEMORY, shared.into()), (DATA, "{% set slots.a = [] %}{% do slots.a.append(slots.a) %}".into())]
}

fn django() -> Sources {
    let rounds = |body: &str| format!("{}{body}{}", "{% for c in text %}".repeat(5), "{% endfor %}".repeat(5));
    let doubled = format!("{}{}", "{% with text=text|add:text %}".repeat(60), "{% endwith %}".repeat(60));
    vec![
        (STEPS, rounds("")),
        (STEPS, rounds("{% if missing|add:missing > 1 %}{% endif %}")),
        (OUTPUT, rounds("{{ text }}")),
        (MEMORY, format!("{{% filter lower %}}{}{{% endfilter %}}", rounds("{{ text }}"))),
        (STEPS, doubled),
        (MEMORY, print("text|center:999999999999")),
        (MEMORY, print("1.5|floatformat:999999999999")),
        (MEMORY, print("1|stringformat:'999999999999d'")),
        (MEMORY, print("text|join:text|join:text")),
        (MEMORY, "{% if not text|ljust:999999999999 %}{% endif %}".into()),
        (STEPS, "{% lorem 999999999999 w %}".into()),
        (CALLS, "{% include 'main' %}".into()),
        (NESTING, nest("{% if a %}", "", "{% endif %}")),
        (NESTING, format!("{{% if {} %}}{{% endif %}}", nest("not ", "a", ""))),
        (NESTING, print(&nest("", "a", "|lower"))),
    ]
}

fn expand(expression: &str) -> String {
    json!({"$scope": {"f": "n => f(n)"}, "$template": [format!("{{{{{expression}}}}}")]}).to_string()
}

fn json() -> Sources {
    let shared = "(1..90).reduce(a => [a, a], [])";
    let rounds = (0..5).fold(json!({}), |body, _| json!({"{{#1..1000}}": body}));
    vec![
        (STEPS, json!({ "$template": rounds }).to_string()),
        (STEPS, expand("(1..999).count(x => (1..999).count(y => (1..999).count(z => z)))")),
        (MEMORY, expand("0..999999999999")),
        (MEMORY, expand("(1..90).reduce(s => s + s, 'ab')")),
        (MEMORY, expand("(1..90).reduce(a => a + a, [1])")),
        (MEMORY, expand("format('%999999999999s', 1)")),
        (MEMORY, expand("text.replace('a', text).replace('a', text)")),
        (MEMORY, expand(shared)),
        (STEPS, expand(&format!("{shared} == {shared}"))),
        (DATA, expand("[[]].map(a => a.append(a))")),
        (CALLS, expand("f(0)")),
        (NESTING, expand(&nest("(", "1", ")"))),
        (NESTING, format!(r#"{{"$template": {}}}"#, nest("[", "", "]"))),
    ]
}
