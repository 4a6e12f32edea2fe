//! The tags of the `i18n` library.

use std::collections::BTreeMap;

use super::scopes::ScopeKind;
use super::values::Missing;
use super::{Lowering, Result, Statements, Tag};
use crate::ast::{Expr, Ident, Literal};
use crate::django::grammar::tags::{self, Settings};
use crate::django::grammar::value::{Term, Value};
use crate::django::lexer::PieceKind;
use crate::django::words::is_name_character;
use crate::text::join_lines;
use crate::{Error, Span};

/// The names that a message prints, each with its first place.
type Placeholders<'a> = BTreeMap<&'a str, Span>;

pub fn translate<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    let at = this.at(tag.span);
    let (word, settings) = tag.parse(tags::translate(), "\"message\" context \"hint\" noop as name")?;
    this.check_settings(&settings);
    let Value { first, filters } = this.read_value(word);
    let mut message = this.term(if let Term::Translated(string) = first { Term::Quoted(string) } else { first })?;
    let context = this.message_context(&settings, tag)?;
    if !settings.has("noop") {
        message = this.at(message.span).intrinsic("translate", &[message, context]);
    }
    let text = at.intrinsic("translated_text", &[this.filtered(message, &filters, Missing::Empty)?]);
    out.push(this.write_or_assign(text, settings.word("as")));
    Ok(())
}

pub fn block_translate<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    const TEXT: &str = "<the text>";
    let at = this.at(tag.span);
    let settings = tag.parse(tags::block_translate(), "with name=value count n=number context \"hint\" trimmed")?;
    this.check_settings(&settings);
    let (given, counter) = (settings.assignments("with"), settings.assignments("count"));
    let (context, bindings) = (this.message_context(&settings, tag)?, this.bindings(given)?);

    let (mut placeholders, closer) = (Placeholders::new(), format!("end{}", tag.name.name));
    let mut forms = Vec::new();
    for end in counter.iter().map(|_| "plural").chain([closer.as_str()]) {
        let message = this.message(tag, end, &mut placeholders)?;
        let message = if settings.has("trimmed") { join_lines(&message) } else { message };
        forms.push(at.string(this.arena.alloc_str(&message)));
    }
    // The count sees the variables of `with`, and the message sees both.
    let names = given.iter().chain(counter).map(|assignment| assignment.name.name);
    let ((count, values), _) = this.in_scope(ScopeKind::Plain, names, |this| {
        Ok((this.bindings(counter)?, this.placeholder_values(&placeholders)))
    })?;
    forms.extend(counter.iter().map(|count| this.variable(count.name)));
    let arguments = [&[at.dict(&values), at.name(TEXT)], &forms[..]].concat();
    let fill = at.reassign(TEXT, at.intrinsic("blocktranslate", &arguments));
    let result = this.print_or_assign(at.name(TEXT), settings.word("asvar"));
    // The one variable holds the context, which sees neither, until it holds the text.
    out.push(at.with(&[at.binding(TEXT, context)], &[at.with(&bindings, &[at.with(&count, &[fill])]), result]));
    Ok(())
}

impl<'a> Lowering<'a, '_> {
    fn message_context(&mut self, settings: &Settings<'a>, tag: &Tag<'a>) -> Result<Expr<'a>> {
        let none = self.at(tag.span).literal(Literal::None);
        settings.word("context").map_or(Ok(none), |context| self.value(context, Missing::Empty))
    }

    /// The text up to the tag `end`, as a `%` format string.
    fn message(&mut self, opener: &Tag<'a>, end: &str, placeholders: &mut Placeholders<'a>) -> Result<String> {
        let mut message = String::new();
        for piece in self.lexer.by_ref() {
            let Ident { name: content, span } = piece.content;
            match piece.kind {
                PieceKind::Text => message.push_str(&content.replace('%', "%%")),
                PieceKind::Variable => {
                    message.extend(["%(", content, ")s"]);
                    placeholders.entry(content).or_insert(span);
                }
                _ if content == end => return Ok(message),
                _ => {
                    let error =
                        Error { related: opener.place(), ..Error::new(piece.span, format!("expected `{end}`")) };
                    return Err(error.with_help("a message can hold only text and `{{ name }}`").into());
                }
            }
        }
        Err(opener.never_closed())
    }

    /// Names and values in turn. Only a plain name has a value: `{{ user.name }}` prints nothing in a message.
    fn placeholder_values(&mut self, placeholders: &Placeholders<'a>) -> Vec<Expr<'a>> {
        let entry = |(&name, &span): (&&'a str, &Span)| {
            let at = self.at(span);
            let is_plain = name.chars().all(is_name_character);
            [at.string(name), if is_plain { self.variable(at.ident(name)) } else { at.string("") }]
        };
        placeholders.iter().flat_map(entry).collect()
    }

    /// `as name`, for the result of an intrinsic with no arguments.
    fn language_fact(&mut self, tag: &Tag<'a>, intrinsic: &'static str, out: &mut Statements<'a>) -> Result<()> {
        out.push(self.assign(tag.parse(tags::target(), "as name")?, self.at(tag.span).intrinsic(intrinsic, &[])));
        Ok(())
    }

    /// `for value as name`, for the result of an intrinsic with that argument.
    fn language_query(&mut self, tag: &Tag<'a>, intrinsic: &'static str, out: &mut Statements<'a>) -> Result<()> {
        let (subject, name) = tag.parse(tags::language_query(), "for value as name")?;
        let answer = self.at(tag.span).intrinsic(intrinsic, &[self.value(subject, Missing::Empty)?]);
        out.push(self.assign(name, answer));
        Ok(())
    }
}

pub fn language<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    const BEFORE: &str = "<earlier language>";
    let at = this.at(tag.span);
    let switch = |code| at.intrinsic("switch_language", &[code]);
    let code = this.value(tag.parse(tags::word(), "\"de\"")?, Missing::Empty)?;
    let body = [this.body(tag)?, &[at.run(switch(at.name(BEFORE)))]].concat();
    out.push(at.with(&[at.binding(BEFORE, switch(code))], &body));
    Ok(())
}

pub fn available_languages<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    this.language_fact(tag, "get_available_languages", out)
}

pub fn current_language<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    this.language_fact(tag, "get_current_language", out)
}

pub fn current_language_bidi<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    this.language_fact(tag, "get_current_language_bidi", out)
}

pub fn language_info<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    this.language_query(tag, "get_language_info", out)
}

pub fn language_info_list<'a>(this: &mut Lowering<'a, '_>, tag: &Tag<'a>, out: &mut Statements<'a>) -> Result<()> {
    this.language_query(tag, "get_language_info_list", out)
}
