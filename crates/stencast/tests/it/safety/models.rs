//! The engine against models that are simple enough to be plainly right.

use std::sync::{Arc, Mutex};

use proptest::prelude::*;
use stencast::{Dialect, Environment, context};
use stencast_vm::{HtmlSpelling, escape_html, escape_html_portably};

use super::seeded;

#[derive(Clone, Debug)]
enum Logic {
    /// A call that is recorded. It yields its number, and a negative one stands for false.
    Probe(i64),
    Not(Box<Logic>),
    And(Box<[Logic; 2]>),
    Or(Box<[Logic; 2]>),
    Choose(Box<[Logic; 3]>),
}

impl Logic {
    fn any() -> impl Strategy<Value = Logic> {
        (-99..99i64).prop_map(Logic::Probe).prop_recursive(5, 24, 3, |inner| {
            prop_oneof![
                inner.clone().prop_map(|operand| Logic::Not(operand.into())),
                [inner.clone(), inner.clone()].prop_map(|operands| Logic::And(operands.into())),
                [inner.clone(), inner.clone()].prop_map(|operands| Logic::Or(operands.into())),
                [inner.clone(), inner.clone(), inner].prop_map(|operands| Logic::Choose(operands.into())),
            ]
        })
    }

    fn source(&self, dialect: Dialect) -> String {
        let of = |operand: &Logic| operand.source(dialect);
        let [not, and, or] = if dialect == Dialect::Json { ["!", "&&", "||"] } else { ["not", "and", "or"] };
        match self {
            Logic::Probe(number) => format!("probe({number})"),
            Logic::Not(operand) => format!("({not} {})", of(operand)),
            Logic::And(both) => format!("({} {and} {})", of(&both[0]), of(&both[1])),
            Logic::Or(both) => format!("({} {or} {})", of(&both[0]), of(&both[1])),
            Logic::Choose(all) if dialect == Dialect::Json => {
                format!("({} ? {} : {})", of(&all[0]), of(&all[1]), of(&all[2]))
            }
            Logic::Choose(all) => format!("({} if {} else {})", of(&all[1]), of(&all[0]), of(&all[2])),
        }
    }

    /// Its value in Jinja, where zero is false, and a boolean counts as a number.
    fn evaluate(&self, calls: &mut Vec<i64>) -> i64 {
        match self {
            Logic::Probe(number) => {
                calls.push(*number);
                *number.max(&0)
            }
            Logic::Not(operand) => (operand.evaluate(calls) == 0).into(),
            Logic::And(both) => match both[0].evaluate(calls) {
                0 => 0,
                _ => both[1].evaluate(calls),
            },
            Logic::Or(both) => match both[0].evaluate(calls) {
                0 => both[1].evaluate(calls),
                first => first,
            },
            Logic::Choose(all) => all[if all[0].evaluate(calls) != 0 { 1 } else { 2 }].evaluate(calls),
        }
    }
}

/// Each of `loop`'s variables, and what it is in round `at` over `items`.
type LoopVariable = (&'static str, fn(&[u8], usize) -> String);

const LOOP_VARIABLES: [LoopVariable; 11] = [
    ("loop.index", |_, at| (at + 1).to_string()),
    ("loop.index0", |_, at| at.to_string()),
    ("loop.revindex", |items, at| (items.len() - at).to_string()),
    ("loop.revindex0", |items, at| (items.len() - at - 1).to_string()),
    ("loop.first|int", |_, at| u8::from(at == 0).to_string()),
    ("loop.last|int", |items, at| u8::from(at + 1 == items.len()).to_string()),
    ("loop.length", |items, _| items.len().to_string()),
    ("loop.previtem", |items, at| items[..at].last().map(u8::to_string).unwrap_or_default()),
    ("loop.nextitem", |items, at| items.get(at + 1).map(u8::to_string).unwrap_or_default()),
    ("loop.cycle(0, 1, 2)", |_, at| (at % 3).to_string()),
    ("loop.changed(x)|int", |items, at| u8::from(items[..at].last() != Some(&items[at])).to_string()),
];

const ITERABLES: [&str; 5] =
    ["items", "items|list", "items|map('abs')", "items|reverse|reverse", "items|join|map('int')"];

fn both_bytecodes(dialect: Dialect) -> [Environment; 2] {
    [true, false].map(|optimize| {
        let mut env = Environment::with_dialect(dialect);
        env.set_optimize(optimize);
        env
    })
}

proptest! {
    #![proptest_config(seeded(128))]

    #[test]
    fn operands_run_in_order_and_only_when_needed(logic in Logic::any()) {
        let mut expected_calls = Vec::new();
        let value = logic.evaluate(&mut expected_calls);
        let truth = i64::from(value != 0);
        for (dialect, template, expected) in [
            (Dialect::Jinja, "{{ @ + 0 }}", value.to_string()),
            (Dialect::Jinja, "{% set x = @ %}{{ x + 0 }}", value.to_string()),
            (Dialect::Jinja, "{% if @ %}1{% else %}0{% endif %}", truth.to_string()),
            (Dialect::Jinja, "{% for x in [1] if @ %}{{ loop.length }}{% else %}0{% endfor %}", truth.to_string()),
            (Dialect::Json, r#"{"$template": ["{{@ ? 1 : 0}}"]}"#, format!("[\n  {truth}\n]")),
        ] {
            for mut env in both_bytecodes(dialect) {
                let calls = Arc::new(Mutex::new(Vec::new()));
                let recorded = Arc::clone(&calls);
                env.add_function("probe", move |number: i64| {
                    recorded.lock().unwrap().push(number);
                    number.max(0)
                });
                prop_assert_eq!(&env.render_str(&template.replace('@', &logic.source(dialect)), ())?, &expected);
                prop_assert_eq!(&*calls.lock().unwrap(), &expected_calls);
            }
        }
    }

    #[test]
    fn loop_variables_describe_the_items_that_pass(
        items in prop::collection::vec(0..6u8, 0..8),
        iterable in prop::sample::select(&ITERABLES[..]),
        shown in prop::sample::subsequence(&LOOP_VARIABLES[..], 0..4).prop_shuffle(),
        left_out in prop::option::of(0..6u8),
        last in prop::option::of(0..6u8),
    ) {
        let filter = left_out.map(|item| format!(" if x != {item}")).unwrap_or_default();
        let exit = last.map(|item| format!("{{% if x == {item} %}}{{% break %}}{{% endif %}}")).unwrap_or_default();
        let prints: String = shown.iter().map(|(variable, _)| format!("{{{{ {variable} }}}},")).collect();
        let source = format!("{{% for x in {iterable}{filter} %}}{{{{ x }}}}:{prints} {exit}{{% endfor %}}");

        let passing: Vec<u8> = items.iter().copied().filter(|&item| Some(item) != left_out).collect();
        let rounds = passing.iter().position(|&item| Some(item) == last).map_or(passing.len(), |at| at + 1);
        let values = |at| shown.iter().map(|(_, value)| value(&passing, at) + ",").collect::<String>();
        let expected: String = (0..rounds).map(|at| format!("{}:{} ", passing[at], values(at))).collect();
        for env in both_bytecodes(Dialect::Jinja) {
            prop_assert_eq!(&env.render_str(&source, context! { items => &items })?, &expected, "{}", source);
        }
    }

    #[test]
    fn forloop_counts_its_own_loop_and_its_parent(lengths in prop::collection::vec(0..4usize, 0..4)) {
        let source = "{% for row in rows %}{% for x in row reversed %}{{ forloop.parentloop.counter }}{{ forloop.counter0 }}\
            {{ forloop.revcounter }}{{ forloop.first|yesno:'1,0' }}{{ forloop.last|yesno:'1,0' }} {% empty %}-{% endfor %}{% endfor %}";
        let round = |row: usize, at: usize, length: usize| {
            format!("{row}{at}{}{}{} ", length - at, u8::from(at == 0), u8::from(at + 1 == length))
        };
        let row = |(&length, row)| if length == 0 { "-".into() } else { (0..length).map(|at| round(row, at, length)).collect() };
        let expected = lengths.iter().zip(1..).map(row).collect::<Vec<String>>().concat();
        let rows: Vec<_> = lengths.iter().map(|&length| vec![0; length]).collect();
        for env in both_bytecodes(Dialect::Django) {
            prop_assert_eq!(&env.render_str(source, context! { rows => &rows })?, &expected);
        }
    }

    #[test]
    fn positions_in_a_long_string_count_characters(pattern in "[aé€𝄞]{1,9}", start in -900..900i64, stop in -900..900i64) {
        let text: Vec<char> = pattern.chars().cycle().take(800).collect();
        let place = |index: i64| (if index < 0 { index + 800 } else { index }).clamp(0, 800) as usize;
        let slice: String = text.get(place(start)..place(stop)).unwrap_or_default().iter().collect();
        let item = if (-800..800).contains(&start) { text[place(start)].into() } else { String::new() };
        let context = context! { s => String::from_iter(&text), start, stop };
        let output = Environment::new().render_str("{{ s|length }} {{ s[start] }} {{ s[start:stop] }}", context)?;
        prop_assert_eq!(output, format!("800 {item} {slice}"));
    }

    #[test]
    fn every_way_of_escaping_agrees(piece in "([<>&'\"]|[a-z;=?!#%]{1,40}|[é€𝄞\0¼¾¦§¢]){0,8}", times in prop_oneof![1..3usize, 90..99usize]) {
        let text = piece.repeat(times);
        let plainly = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
        for (dialect, spelling, [double, single]) in [
            (Dialect::Jinja, HtmlSpelling::DECIMAL, ["&#34;", "&#39;"]),
            (Dialect::Django, HtmlSpelling::NAMED, ["&quot;", "&#x27;"]),
        ] {
            let expected = format!("[{}", plainly.replace('"', double).replace('\'', single));
            for escape in [escape_html, escape_html_portably] {
                let mut escaped = String::from("[");
                escape(&text, &spelling, &mut escaped);
                prop_assert_eq!(&escaped, &expected);
            }
            let mut env = Environment::with_dialect(dialect);
            env.set_autoescape(true);
            prop_assert_eq!(env.render_str("[{{ text }}", context! { text => &text })?, expected);
        }
    }
}
