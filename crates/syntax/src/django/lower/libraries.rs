//! `load`, and the host's simple tags.

use super::values::Missing;
use super::{Lowering, Result, Statements, Tag};
use crate::Error;
use crate::ast::{Application, Arguments, ExprKind, Ident, Literal};
use crate::django::grammar::tags::{self, Settings};
use crate::django::options::filter_for_tag;
use crate::error::{first_repeated, quote};

/// The tags and filters that need `{% load i18n %}`.
pub const I18N: [&str; 14] = [
    "blocktrans",
    "blocktranslate",
    "get_available_languages",
    "get_current_language",
    "get_current_language_bidi",
    "get_language_info",
    "get_language_info_list",
    "language",
    "language_bidi",
    "language_name",
    "language_name_local",
    "language_name_translated",
    "trans",
    "translate",
];

/// The host's tags and filters are there in every template, so loading one of its libraries only checks the names.
pub fn load<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, _: &mut Statements<'a>) -> Result<()> {
    let (names, source) = tag.parse(tags::load(), "library")?;
    let Some(library) = source else {
        names.iter().for_each(|&library| this.check_library(library));
        if names.iter().any(|library| library.name == "i18n") {
            this.loaded.extend(I18N);
        }
        return Ok(());
    };
    this.check_library(library);
    for Ident { name, span } in names {
        let exists = match library.name {
            "i18n" => I18N.contains(&name),
            "static" => true,
            _ => this.options.registry.has_tag(name) || this.options.registry.filter(name).is_some(),
        };
        if !exists {
            this.report_unregistered(|_| {
                Error::new(span, format!("{} has no tag or filter {}", quote(library.name), quote(name)))
            });
        }
        this.loaded.insert(name);
    }
    Ok(())
}

pub fn simple_tag<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.name.span);
    let (arguments, target) = this.call_arguments(tag)?;
    let name = at.ident(this.arena.alloc_str(&filter_for_tag(tag.name.name)));
    // An input that is no literal keeps the compiler from settling the result's escaping before the render.
    let input = at.intrinsic("or_none", &[at.literal(Literal::None)]);
    let call = this.at(tag.span).expr(ExprKind::Filter(this.arena.alloc(Application { name, input, arguments })));
    out.push(this.print_or_assign(call, target));
    Ok(())
}

impl<'a> Lowering<'a, '_> {
    fn check_library(&mut self, Ident { name, span }: Ident<'a>) {
        if !matches!(name, "i18n" | "static") && !self.options.registry.has_library(name) {
            let error = Error::new(span, format!("the library {} is not registered", quote(name)));
            self.report_unregistered(|_| error.with_help("the host can add it with `Environment::add_library`"));
        }
    }

    /// Reports a name from `i18n` that has not been loaded, the first time it is used.
    pub(super) fn check_loaded(&mut self, Ident { name, span }: Ident<'a>) {
        if self.loaded.insert(name) {
            let error = Error::new(span, format!("`{name}` has not been loaded"));
            self.report(error.with_help("put `{% load i18n %}` before it"));
        }
    }

    pub(super) fn check_settings(&mut self, settings: &Settings<'a>) {
        self.check_distinct("option", settings.0.iter().map(|&(name, _)| name));
    }

    fn check_distinct(&mut self, what: &str, names: impl ExactSizeIterator<Item = Ident<'a>>) {
        if let Some(error) = first_repeated(what, names) {
            self.report(error);
        }
    }

    /// `a b key=c as name`
    pub(super) fn call_arguments(&mut self, tag: &Tag<'a>) -> Result<(Arguments<'a>, Option<Ident<'a>>)> {
        let (words, target) = tag.parse(tags::words_and_target(), "value key=value as name")?;
        let (mut positional, mut keywords) = (Vec::new(), Vec::new());
        for word in words {
            match tags::as_assignment(word) {
                Some(keyword) => keywords.push((keyword.name, self.value(keyword.value, Missing::Empty)?)),
                None if keywords.is_empty() => positional.push(self.value(word, Missing::Empty)?),
                None => self.report(Error::new(word.span, "an argument with no name cannot follow one with a name")),
            }
        }
        self.check_distinct("argument", keywords.iter().map(|&(name, _)| name));
        let at = self.at(tag.span);
        Ok((
            Arguments { positional: at.slice(&positional), keywords: at.slice(&keywords), ..Arguments::default() },
            target,
        ))
    }
}
