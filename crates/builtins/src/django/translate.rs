//! Translation, for the tags of `i18n` and for the words that filters print.

use std::borrow::Cow;

use stencast_vm::{Args, Error, Result, State, Value, View, ops};

use super::convert::string;
use super::language;
use crate::Catalog;
use crate::python::argument::wrong_type;
use crate::python::text::push;

pub const INTRINSICS: Catalog = &[
    ("translate", translate),
    ("translated_text", translated_text),
    ("blocktranslate", blocktranslate),
    ("switch_language", switch_language),
];

/// The entry in the render's notes for the code that a `language` tag has chosen.
const CHOSEN_LANGUAGE: &str = "language";

/// The code that the innermost `language` tag has chosen.
pub fn chosen_language<'r>(state: &State<'r>) -> Option<Value<'r>> {
    state.notes().as_dict()?.get_str(state, CHOSEN_LANGUAGE).filter(Value::is_str)
}

fn translation(state: &State<'_>, context: Option<&str>, message: &str, plural: Option<(&str, i64)>) -> Option<String> {
    let translator = state.settings().translator?;
    match chosen_language(state) {
        Some(code) => translator.translate_into(code.as_str()?, context, message, plural),
        None => translator.translate(context, message, plural),
    }
}

pub fn gettext<'m>(state: &State<'_>, context: Option<&str>, message: &'m str) -> Cow<'m, str> {
    translation(state, context, message, None).map_or(message.into(), Cow::Owned)
}

pub fn ngettext<'m>(state: &State<'_>, [singular, plural]: [&'m str; 2], count: i64) -> Cow<'m, str> {
    let original = if count == 1 { singular } else { plural };
    translation(state, None, singular, Some((plural, count))).map_or(original.into(), Cow::Owned)
}

/// Keeps a number and its unit on one line.
pub fn unbreakable(text: &str) -> String {
    text.replace(' ', "\u{a0}")
}

/// Returns the language that was chosen before, so that the end of the tag can switch back.
fn switch_language<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([code], []) = args.bind([""], [])?;
    let notes = state.notes().as_dict().ok_or_else(|| wrong_type("a dict", state.notes()))?;
    Ok(notes.edit(state, |notes| notes.insert(state, CHOSEN_LANGUAGE.into(), code.clone()))?.unwrap_or_default())
}

fn message_context<'v>(context: &'v Value<'_>) -> Option<&'v str> {
    context.as_str().filter(|context| !context.is_empty())
}

/// Catalogues spell a percent sign twice, and so does the result. A missing variable stays missing.
fn translate<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([message], [context]) = args.bind([""], [""])?;
    if message.is_undefined() {
        return Ok(message.clone());
    }
    let doubled = string(state, message)?.replace('%', "%%");
    Ok(Value::from(&*gettext(state, context.and_then(message_context), &doubled)).with_safety(message.is_safe()))
}

/// What the `translate` tag makes of its message after any filters.
fn translated_text<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([value], []) = args.bind([""], [])?;
    let text = language::printed(state, value)?;
    Ok(Value::from(string(state, &text)?.replace("%%", "%")).with_safety(text.is_safe()))
}

/// Takes the placeholders' values, the context, the message, and perhaps its plural form with the count.
fn blocktranslate<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([values, context, singular], [plural, count]) = args.bind(["", "", ""], ["", ""])?;
    let singular = string(state, singular)?;
    let (original, plural) = match plural.zip(count) {
        None => (singular, None),
        Some((plural, count)) => {
            if !matches!(count.view(), View::Bool(_) | View::Int(_) | View::Big(_) | View::Float(_)) {
                return Err(wrong_type("a number to count with", count));
            }
            let (plural, number) = (string(state, plural)?, ops::to_float(count)?);
            (if number == 1.0 { singular } else { plural }, Some((plural, count.as_int().unwrap_or(number as i64))))
        }
    };
    let translation = translation(state, message_context(context), singular, plural);
    // A translation that names a wrong placeholder is passed over.
    for message in translation.as_deref().into_iter().chain([original]) {
        if let Some(text) = fill(state, message, values)? {
            return Ok(Value::from(text).with_safety(true));
        }
    }
    Err(Error::runtime("a placeholder's name cannot hold parentheses"))
}

/// `message` with its `%(name)s` and `%%` replaced; `None` if it has any other `%`, or a name that has no value.
fn fill<'r>(state: &State<'r>, mut message: &str, values: &Value<'r>) -> Result<Option<String>> {
    let mut text = String::new();
    while let Some((plain, rest)) = message.split_once('%') {
        state.charge(1)?;
        push(state, plain, &mut text)?;
        if let Some(rest) = rest.strip_prefix('%') {
            text.push('%');
            message = rest;
            continue;
        }
        let Some((name, rest)) = rest.strip_prefix('(').and_then(|rest| rest.split_once(")s")) else { return Ok(None) };
        let Some(value) = ops::item(state, values, &name.into())? else { return Ok(None) };
        language::print(state, &value, state.autoescape(), &mut text)?;
        message = rest;
    }
    push(state, message, &mut text)?;
    Ok(Some(text))
}
