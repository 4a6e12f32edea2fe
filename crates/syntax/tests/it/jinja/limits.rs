//! Deep, long and random source either parses or is refused. The long cases would not finish in quadratic time.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use stencast_syntax::jinja::{Options, parse, parse_expression};
use stencast_syntax::{Arena, Error};

/// Parses on a 2 MiB stack, and returns the errors.
fn errors_of(source: &str, options: &Options) -> Vec<Error> {
    std::thread::scope(|scope| {
        let work = || parse(source, options, &Arena::new()).err().unwrap_or_default();
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

/// One source for each way to nest, each `depth` levels deep.
fn nested_sources(depth: usize) -> Vec<String> {
    let wrap = |before: &str, after: &str| format!("{}a{}", before.repeat(depth), after.repeat(depth));
    let brackets = [("(", ")"), ("[", "]"), ("{1:", "}"), ("f(k=", ")"), ("a[:", "]"), ("a|f(", ")"), ("a is t(", ")")];
    let chains = [("-", ""), ("not ", ""), ("", ".b"), ("", "|f"), ("", "()"), ("", " if b"), ("a if b else ", "")];
    let expressions =
        brackets.into_iter().chain(chains).map(|(before, after)| format!("{{{{ {} }}}}", wrap(before, after)));
    let others = [wrap("{% if a %}", "{% endif %}"), format!("{{% set {} = b %}}", wrap("(", ",)"))];
    expressions.chain(others).collect()
}

#[test]
fn nesting_is_allowed_up_to_the_limit() {
    for source in nested_sources(128) {
        assert_eq!(errors_of(&source, &Options::default()), [], "{source}");
    }
}

#[test]
fn nesting_past_the_limit_names_the_setting() {
    for source in nested_sources(129).into_iter().chain(nested_sources(10_000)) {
        let errors = errors_of(&source, &Options::default());
        let [error] = errors.as_slice() else { panic!("{source:.40}: {errors:?}") };
        assert!(error.past_limit && error.message.contains("128") && error.message.contains("max_nesting"));
    }
    let chain = format!("a{}", ".b".repeat(129));
    assert!(parse_expression(&chain, &Options::default(), &Arena::new()).unwrap_err()[0].past_limit);
}

#[test]
fn blocks_and_the_expressions_of_every_tag_share_the_limit() {
    let options = Options { max_nesting: 3, ..Options::default() };
    let sources = [
        "{% if a %}{% if b %}{{ c.d.e }}{% endif %}{% endif %}",
        "{% if a %}{% elif ----b %}{% endif %}",
        "{% for a in b if ----c %}{% endfor %}",
        "{% with a = ----b %}{% endwith %}",
        "{% macro m(a=----b) %}{% endmacro %}",
        "{% filter a|b|c|d %}{% endfilter %}",
        "{% trans a=----b %}{% endtrans %}",
        "{% from ----a import b %}",
        "{% print a, ----b %}",
    ];
    for source in sources {
        assert!(errors_of(source, &options).first().is_some_and(|error| error.past_limit), "{source}");
    }
}

#[test]
fn a_raised_limit_does_not_overflow_the_stack() {
    for source in nested_sources(1000) {
        assert_eq!(errors_of(&source, &Options { max_nesting: usize::MAX, ..Options::default() }), [], "{source:.40}");
    }
}

#[test]
fn long_flat_source_parses() {
    let keywords: String = (0..20_000).map(|number| format!("k{number}=1,")).collect();
    let sources = [
        format!("{{% if a %}}{}{{% endif %}}", "{% elif b %}text".repeat(50_000)),
        format!("{{{{ a{} }}}}", " or a + a ~ a".repeat(33_000)),
        format!("{{{{ f({keywords}) ~ {} }}}}", "'a' ".repeat(20_000)),
        format!("{{% raw %}}{}{{% endraw %}}", "{% ".repeat(50_000)),
    ];
    for source in sources {
        assert_eq!(errors_of(&source, &Options::default()), [], "{source:.40}");
    }
}

#[test]
fn a_long_run_of_blanks_is_searched_once_for_line_prefixes() {
    let options = Options {
        line_statement_prefix: Some("%".into()),
        line_comment_prefix: Some("#".into()),
        ..Options::default()
    };
    assert_eq!(errors_of(&" ".repeat(200_000), &options), []);
}

#[test]
fn a_mistake_inside_nested_arguments_is_not_retried() {
    let source = format!("{{{{ {}a a{} }}}}", "a|f(".repeat(120), ")".repeat(120));
    assert_eq!(errors_of(&source, &Options::default()).len(), 1);
}

#[test]
fn the_number_of_errors_is_capped() {
    for mistake in ["{{ a b }}", "{% endif %}", "{{ ? ", "{% nonsense %}"] {
        assert_eq!(errors_of(&mistake.repeat(50_000), &Options::default()).len(), 25, "{mistake}");
    }
}

#[rustfmt::skip]
const FRAGMENTS: &[&str] = &[
    "{{", "}}", "{%", "%}", "{#", "#}", "{% if a %}", "{% else %}", "{% endif %}", "{% for a in", "{% endfor %}",
    "{% trans", "{% pluralize %}", "{% endtrans %}", "{% set", "{% raw %}", "{% endraw %}", "-", "+", " ", "\n", "\r",
    "#", "(", ")", "[", "]", "{", "}", "'", "\\", "é", "“", "a", "0", "_", ".", ",", ":", "=", "|", " is ", " if ",
];

fn seeded() -> ProptestConfig {
    ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn every_error_has_a_place_in_the_source(
        fragments in prop::collection::vec(prop::sample::select(FRAGMENTS), 0..14),
        line_statements: bool,
    ) {
        let source = fragments.concat();
        let options = Options { line_statement_prefix: line_statements.then(|| "#".into()), ..Options::default() };
        if let Err(errors) = parse(&source, &options, &Arena::new()) {
            prop_assert!(!errors.is_empty());
            let related = errors.iter().filter_map(|error| Some(error.related.as_ref()?.0));
            for span in errors.iter().map(|error| error.span).chain(related) {
                prop_assert!(source.get(span.start as usize..span.end as usize).is_some());
            }
        }
    }
}
