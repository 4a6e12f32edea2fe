//! Which code lowers each tag.

use super::libraries::I18N;
use super::{Lowering, Result, Statements, Tag};
use crate::Error;
use crate::ast::Ident;
use crate::django::Registry;
use crate::error::quote;
use crate::suggest::closest;

type Handler = for<'a, 'o> fn(&mut Lowering<'a, 'o>, &Tag<'a>, &mut Statements<'a>) -> Result<()>;

/// Each tag's name, whether it has a closing tag, and what lowers it.
const TAGS: &[(&str, bool, Handler)] = &[
    ("autoescape", true, super::wrappers::autoescape),
    ("block", true, super::inheritance::block),
    ("blocktrans", true, super::i18n::block_translate),
    ("blocktranslate", true, super::i18n::block_translate),
    ("comment", true, super::wrappers::comment),
    ("cycle", false, super::cycles::cycle),
    ("debug", false, |_, _, _| Ok(())),
    ("extends", false, super::inheritance::extends),
    ("filter", true, super::wrappers::filter),
    ("firstof", false, super::simple::first_of),
    ("for", true, super::loops::for_loop),
    ("get_available_languages", false, super::i18n::available_languages),
    ("get_current_language", false, super::i18n::current_language),
    ("get_current_language_bidi", false, super::i18n::current_language_bidi),
    ("get_language_info", false, super::i18n::language_info),
    ("get_language_info_list", false, super::i18n::language_info_list),
    ("if", true, super::conditions::if_tag),
    ("ifchanged", true, super::cycles::if_changed),
    ("include", false, super::inheritance::include),
    ("language", true, super::i18n::language),
    ("load", false, super::libraries::load),
    ("lorem", false, super::simple::lorem),
    ("now", false, super::simple::now),
    ("querystring", false, super::simple::query_string),
    ("regroup", false, super::loops::regroup),
    ("resetcycle", false, super::cycles::reset_cycle),
    ("spaceless", true, super::wrappers::spaceless),
    ("templatetag", false, super::simple::template_tag),
    ("trans", false, super::i18n::translate),
    ("translate", false, super::i18n::translate),
    ("verbatim", true, super::wrappers::verbatim),
    ("widthratio", false, super::simple::width_ratio),
    ("with", true, super::wrappers::with),
];

/// Django's tags that need a web framework behind them.
const LEFT_TO_THE_HOST: [&str; 3] = ["csrf_token", "static", "url"];

/// Whether a tag of this name divides or closes another.
pub fn ends_a_part(name: &str) -> bool {
    let closes = |opener| TAGS.iter().any(|&(known, has_closer, _)| has_closer && known == opener);
    matches!(name, "elif" | "else" | "empty" | "plural") || name.strip_prefix("end").is_some_and(closes)
}

impl<'a> Lowering<'a, '_> {
    pub(super) fn tag(&mut self, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
        let name = tag.name.name;
        if self.options.registry.has_tag(name) {
            return super::libraries::simple_tag(self, tag, out);
        }
        let Some((_, _, lower)) = TAGS.iter().find(|(known, ..)| *known == name) else {
            self.report_unregistered(|registry| unknown_tag(tag.name, registry));
            return Ok(());
        };
        if I18N.contains(&name) {
            self.check_loaded(tag.name);
        }
        lower(self, tag, out)
    }
}

fn unknown_tag(Ident { name, span }: Ident<'_>, registry: &dyn Registry) -> Error {
    let registered = registry.tag_names();
    let known = TAGS.iter().map(|(known, ..)| *known).chain(registered.iter().map(String::as_str));
    let meant = match name {
        "elseif" | "elsif" => Some("elif".to_owned()),
        _ if LEFT_TO_THE_HOST.contains(&name) => None,
        _ if let Some(opener) = name.strip_prefix("end") => closest(opener, known).map(|meant| format!("end{meant}")),
        _ => closest(name, known).map(str::to_owned),
    };
    let suggestion = meant.map(|meant| format!("did you mean `{meant}`? Otherwise, ")).unwrap_or_default();
    let error = Error::new(span, format!("the tag {} is not registered", quote(name)));
    error.with_help(suggestion + "the host can add it with `Environment::add_tag`")
}
