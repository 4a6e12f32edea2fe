//! Filters that escape, make or remove markup.

use std::fmt::Write;

use stencast_vm::{Args, Error, HtmlSpelling, Result, State, Value, View, ops};

use crate::django::convert::{keep_safety, mark_safe, rewrite, write_text, write_value};
use crate::django::html_parser::{Event, HtmlParser, Mode};
use crate::django::language::unmarked;
use crate::python::json::{self, DumpOptions};
use crate::python::text::{make_room, push, push_repeated};

pub fn safe<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    mark_safe(state, value)
}

pub fn escape<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    ops::escape(state, value, &HtmlSpelling::NAMED)
}

pub fn force_escape<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    ops::escape(state, &unmarked(&ops::to_str(state, value)?), &HtmlSpelling::NAMED)
}

fn map_items<'r>(
    state: &State<'r>,
    args: Args<'_, 'r>,
    convert: impl Fn(&Value<'r>) -> Result<Value<'r>>,
) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    let mut items = value.to_vec(state)?;
    for item in &mut items {
        state.charge(1)?;
        *item = convert(item)?;
    }
    keep_safety(state, value, items.into())
}

pub fn safeseq<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    map_items(state, args, |item| mark_safe(state, item))
}

pub fn escapeseq<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    map_items(state, args, |item| ops::escape(state, item, &HtmlSpelling::NAMED))
}

/// Appends `text` with `\u003C` and the like in place of the special characters.
fn write_js_escaped(state: &State<'_>, text: &str, is_special: fn(char) -> bool, out: &mut String) -> Result<()> {
    let escapes = text.matches(is_special).count();
    make_room(state, text.len().saturating_add(escapes.saturating_mul(r"\u003C".len())), out)?;
    for character in text.chars() {
        if is_special(character) { _ = write!(out, "\\u{:04X}", u32::from(character)) } else { out.push(character) }
    }
    Ok(())
}

pub fn escapejs<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    let is_special = |character| character < ' ' || "\\'\"<>&=-;`\u{2028}\u{2029}".contains(character);
    Ok(rewrite(state, value, |text, out| write_js_escaped(state, text, is_special, out))?.with_safety(true))
}

pub fn json_script<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], [id]) = args.bind([""], [""])?;
    let mut text = String::new();
    json::dumps(state, value, &DumpOptions { ensure_ascii: true, ..DumpOptions::default() }, &mut text)?;
    let mut script = String::from("<script ");
    if let Some(id) = id
        && ops::is_true(state, id)?
    {
        script.push_str("id=\"");
        write_value(state, id, true, &mut script)?;
        script.push_str("\" ");
    }
    script.push_str("type=\"application/json\">");
    write_js_escaped(state, &text, |character| matches!(character, '<' | '>' | '&'), &mut script)?;
    Ok(Value::from(script + "</script>").with_safety(true))
}

/// A filter that makes markup of text. `write` is told whether the text must be escaped.
pub fn make_markup<'r>(
    state: &State<'r>,
    value: &Value<'r>,
    write: impl FnOnce(&str, bool, &mut String) -> Result<()>,
) -> Result<Value<'r>> {
    let escaped = state.autoescape() && !value.is_safe();
    Ok(rewrite(state, value, |text, out| write(text, escaped, out))?.with_safety(true))
}

fn normalize_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn write_with_breaks(state: &State<'_>, text: &str, escaped: bool, out: &mut String) -> Result<()> {
    text.split('\n').enumerate().try_for_each(|(index, line)| {
        state.charge(1)?;
        out.push_str(if index == 0 { "" } else { "<br>" });
        state.check_memory(out.len())?;
        write_text(state, line, escaped, out)
    })
}

pub fn linebreaksbr<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    make_markup(state, value, |text, escaped, out| write_with_breaks(state, &normalize_line_ends(text), escaped, out))
}

pub fn linebreaks<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    make_markup(state, value, |text, escaped, out| {
        let text = normalize_line_ends(text);
        let mut rest = text.as_str();
        out.push_str("<p>");
        while let Some((paragraph, after)) = rest.split_once("\n\n") {
            write_with_breaks(state, paragraph, escaped, out)?;
            out.push_str("</p>\n\n<p>");
            rest = after.trim_start_matches('\n');
        }
        write_with_breaks(state, rest, escaped, out)?;
        push(state, "</p>", out)
    })
}

pub fn linenumbers<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    make_markup(state, value, |text, escaped, out| {
        let width = text.split('\n').count().to_string().len();
        text.split('\n').zip(1usize..).try_for_each(|(line, number)| {
            state.charge(1)?;
            push(state, &format!("{}{number:0width$}. ", if number == 1 { "" } else { "\n" }), out)?;
            write_text(state, line, escaped, out)
        })
    })
}

/// Removing tags can bring new ones together, so it is repeated, up to Django's own bound.
pub fn striptags<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    const MOST_PASSES: usize = 50;
    let ([value], []) = args.bind([""], [])?;
    rewrite(state, value, |text, out| {
        push(state, text, out)?;
        for _ in 0..MOST_PASSES {
            if !out.contains('<') || !out.contains('>') {
                return Ok(());
            }
            let stripped = strip_once(state, out)?;
            if stripped.matches('<').count() == out.matches('<').count() {
                return Ok(());
            }
            *out = stripped;
        }
        Err(Error::runtime(format!("tags are still left after stripping them {MOST_PASSES} times")))
    })
}

fn strip_once(state: &State<'_>, markup: &str) -> Result<String> {
    let (mut parser, mut kept) = (HtmlParser::new(markup, Mode::Strip), String::new());
    while let Some(event) = parser.next(state)? {
        match event {
            Event::Text(text) | Event::RawText(text) => push(state, text, &mut kept)?,
            Event::Reference(name) => kept.extend([name, ";"]),
            Event::Start { .. } | Event::End(_) | Event::Other => {}
        }
    }
    Ok(kept)
}

pub fn unordered_list<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    Ok(Value::build_str(|out| write_list_items(state, value, 1, out))?.with_safety(true))
}

/// A list that follows an item holds that item's children.
fn write_list_items<'r>(state: &State<'r>, list: &Value<'r>, depth: usize, out: &mut String) -> Result<()> {
    let indented = |before: &str, after: &str, out: &mut String| {
        out.push_str(before);
        push_repeated(state, '\t', depth, out)?;
        push(state, after, out)
    };
    let mut items = list.to_vec(state)?.into_iter().peekable();
    let mut separator = "";
    while let Some(item) = items.next() {
        state.charge(1)?;
        indented(std::mem::replace(&mut separator, "\n"), "<li>", out)?;
        write_value(state, &item, state.autoescape(), out)?;
        if let Some(children) = items.next_if(|next| matches!(next.view(), View::List(_) | View::Tuple(_)))
            && ops::is_true(state, &children)?
        {
            indented("\n", "<ul>\n", out)?;
            state.nested(|| write_list_items(state, &children, depth + 1, out))?;
            indented("\n", "</ul>", out)?;
            indented("\n", "", out)?;
        }
        out.push_str("</li>");
    }
    Ok(())
}
