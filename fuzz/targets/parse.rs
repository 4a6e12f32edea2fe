//! Any text, in each language. A refusal has a reason, and its places lie on characters of the source.

#![no_main]

use stencast::Dialect;
use stencast_syntax::django::{Argument, Registry};
use stencast_syntax::{Arena, Span, django, jinja, json};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((dialect, flags, source)) = stencast_fuzz::split_source(input) {
        parse(dialect, flags, source);
    }
});

const MAX_NESTING: usize = 128;

/// A site in which most names exist.
struct Site;

impl Registry for Site {
    fn filter(&self, name: &str) -> Option<Argument> {
        [None, Some(Argument::Required), Some(Argument::Refused), Some(Argument::Optional)][name.len().min(3)]
    }

    fn has_tag(&self, name: &str) -> bool {
        name == "own"
    }

    fn has_library(&self, name: &str) -> bool {
        name.len() > 1
    }

    fn filter_names(&self) -> Vec<String> {
        vec!["upper".into()]
    }

    fn tag_names(&self) -> Vec<String> {
        vec!["own".into()]
    }
}

fn parse(dialect: Dialect, [is_expression, trims, has_lines, is_unusual]: [bool; 4], source: &str) {
    let arena = &Arena::new();
    let mut options = jinja::Options {
        trim_blocks: trims,
        lstrip_blocks: trims,
        line_statement_prefix: has_lines.then(|| "#".into()),
        line_comment_prefix: has_lines.then(|| "##".into()),
        generation_tag: dialect == Dialect::Chat,
        state_tags: dialect == Dialect::Maxbot,
        ..Default::default()
    };
    if is_unusual {
        (options.block_start, options.block_end) = ("{".into(), "é".into());
        options.newline_sequence = "\r\n".into();
    }
    let site = django::Options { registry: &Site, checks_names: !is_unusual, max_nesting: MAX_NESTING };
    let errors = match (dialect, is_expression) {
        (Dialect::Django, true) => django::parse_expression(source, site, arena).err(),
        (Dialect::Django, false) => django::parse("folder/name", source, site, arena).err(),
        (Dialect::Json, true) => json::parse_expression(source, MAX_NESTING, arena).err(),
        (Dialect::Json, false) => json::parse(source, MAX_NESTING, arena).err(),
        (_, true) => jinja::parse_expression(source, &options, arena).err(),
        (_, false) => jinja::parse(source, &options, arena).err(),
    };
    let Some(errors) = errors else { return };
    assert!(!errors.is_empty());
    let is_in_source = |span: Span| source.get(span.start as usize..span.end as usize).is_some();
    for error in errors {
        assert!(is_in_source(error.span) && error.related.iter().all(|(span, _)| is_in_source(*span)), "{error:?}");
    }
}
