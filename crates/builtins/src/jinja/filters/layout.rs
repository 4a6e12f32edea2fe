//! Filters that fit text into a width.

use stencast_vm::ops::{self, Arithmetic, Comparison};
use stencast_vm::{Args, Error, HtmlSpelling, Result, State, Value, View};

use crate::Catalog;
use crate::jinja::arguments::{Text, flag, flag_or_true, given, integer, margin};
use crate::python::text::{self, push, split_lines};
use crate::python::textwrap;

pub const FILTERS: Catalog = &[("center", center), ("indent", indent), ("truncate", truncate), ("wordwrap", wordwrap)];

fn center<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [width]) = args.bind([""], ["width"])?;
    let (text, width) = (Text::of(state, input)?, width.map_or(Ok(80), integer)?);
    Ok(Value::build_str(|out| text::center(state, &text, width, ' ', out))?.with_safety(input.is_safe()))
}

fn indent<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [width, first, blank]) = args.bind([""], ["width", "first", "blank"])?;
    let margin = margin(state, width.unwrap_or(&4i64.into()))?;
    let (text, blank) = (Text::require(state, input)?, flag(state, blank)?);
    // A safe margin escapes the plain lines that it is added to.
    let escapes = margin.value().is_safe() && !input.is_safe();
    // With one more line end, a text that ends in one keeps it.
    let text = [&text, "\n"].concat();
    let indented = Value::build_str(|out| {
        for (index, line) in split_lines(&text, false).enumerate() {
            state.charge(1)?;
            if index > 0 {
                out.push('\n');
                push(state, if blank || !line.is_empty() { &margin } else { "" }, out)?;
            }
            push_escaped_if(state, escapes && (blank || index > 0), line, out)?;
        }
        Ok(())
    });
    let indented = indented?.with_safety(input.is_safe() || escapes && blank);
    if !flag(state, first)? {
        return Ok(indented);
    }
    ops::arithmetic(state, Arithmetic::Add, &margin.value().clone().with_safety(input.is_safe() || escapes), &indented)
}

fn push_escaped_if(state: &State<'_>, escapes: bool, text: &str, out: &mut String) -> Result<()> {
    if escapes { ops::write_escaped(state, &text.into(), &HtmlSpelling::DECIMAL, out) } else { push(state, text, out) }
}

/// It works with operators alone, as in Jinja2, so anything that is short enough comes back as it is.
fn truncate<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [length, killwords, end, leeway]) = args.bind([""], ["length", "killwords", "end", "leeway"])?;
    let length = length.cloned().unwrap_or(255i64.into());
    let end = end.cloned().unwrap_or_else(|| "...".into());
    let leeway = given(leeway).cloned().unwrap_or(5i64.into());
    let at_least =
        |left: &Value<'r>, right: usize| ops::compare(state, Comparison::GreaterOrEqual, left, &right.into());
    let end_length = ops::length(state, &end)?;
    if !at_least(&length, end_length)? {
        return Err(Error::runtime(format!("`length` must be at least {end_length}, the length of `end`")));
    }
    if !at_least(&leeway, 0)? {
        return Err(Error::runtime("`leeway` cannot be negative"));
    }
    if at_least(&ops::arithmetic(state, Arithmetic::Add, &length, &leeway)?, ops::length(state, input)?)? {
        return Ok(input.clone());
    }
    let room = ops::arithmetic(state, Arithmetic::Subtract, &length, &end_length.into())?;
    let mut kept = ops::slice(state, input, [&Value::none(), &room, &Value::none()])?;
    if !flag(state, killwords)?
        && let Some((whole_words, _)) = Text::require(state, &kept)?.rsplit_once(' ')
    {
        kept = kept.substring(whole_words);
    }
    ops::arithmetic(state, Arithmetic::Add, &kept, &end)
}

fn wordwrap<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([input], [width, break_long_words, line_end, break_on_hyphens]) =
        args.bind([""], ["width", "break_long_words", "wrapstring", "break_on_hyphens"])?;
    let usual_line_end = Value::borrowed_str(state.settings().newline_sequence.unwrap_or("\n"));
    let line_end = Text::require(state, given(line_end).unwrap_or(&usual_line_end))?;
    let (text, is_safe) = (Text::require(state, input)?, line_end.value().is_safe());
    let wrapped = Value::build_str(|out| {
        for (index, paragraph) in split_lines(&text, false).enumerate() {
            state.charge(1)?;
            push(state, if index == 0 { "" } else { &line_end }, out)?;
            let options = textwrap::WrapOptions {
                width: width.map_or(Ok(79), line_width)?,
                break_long_words: flag_or_true(state, break_long_words)?,
                break_on_hyphens: flag_or_true(state, break_on_hyphens)?,
            };
            if options.break_long_words && width.is_some_and(|width| matches!(width.view(), View::Float(_))) {
                let uncut =
                    textwrap::wrap(state, paragraph, &textwrap::WrapOptions { break_long_words: false, ..options })?;
                if uncut.iter().any(|line| line.chars().count() as i64 > options.width) {
                    return Err(Error::runtime("a word cannot be cut at a width that is a float"));
                }
            }
            for (index, line) in textwrap::wrap(state, paragraph, &options)?.iter().enumerate() {
                push(state, if index == 0 { "" } else { &line_end }, out)?;
                push_escaped_if(state, is_safe, line, out)?;
            }
        }
        Ok(())
    });
    Ok(wrapped?.with_safety(is_safe))
}

/// Python compares lengths with the width, so any number will do, such as the float that `80 / 2` gives.
fn line_width(width: &Value<'_>) -> Result<i64> {
    Ok(ops::to_float(width)? as i64)
}
