//! What the tags and filters of `i18n` tell about languages.

use stencast_vm::{Args, Error, Result, State, Value, ops};

use super::convert::{dict, string};
use super::translate::{chosen_language, gettext};
use crate::Catalog;

pub const INTRINSICS: Catalog = &[
    ("get_current_language", current_language),
    ("get_current_language_bidi", current_language_bidi),
    ("get_available_languages", available_languages),
    ("get_language_info", language_info),
    ("get_language_info_list", language_info_list),
];

const DEFAULT_CODE: &str = "en-us";
const RIGHT_TO_LEFT: [&str; 6] = ["ar", "ckb", "fa", "he", "ug", "ur"];
/// A line for each language: its code, its name in English and its own name for itself, with tabs between them.
const TABLE: &str = include_str!("languages.tsv");

struct Language {
    code: &'static str,
    name: &'static str,
    local_name: &'static str,
}

fn languages() -> impl Iterator<Item = Language> {
    TABLE.lines().filter_map(|line| {
        let mut columns = line.split('\t');
        Some(Language { code: columns.next()?, name: columns.next()?, local_name: columns.next()? })
    })
}

fn without_region(code: &str) -> &str {
    code.split('-').next().unwrap_or(code)
}

fn is_right_to_left(code: &str) -> bool {
    RIGHT_TO_LEFT.contains(&without_region(code))
}

impl Language {
    fn find<'r>(state: &State<'r>, code: &Value<'r>) -> Result<Language> {
        state.charge_bytes(TABLE.len())?;
        let code = match string(state, code)? {
            "zh-cn" | "zh-my" | "zh-sg" => "zh-hans",
            "zh-hk" | "zh-mo" | "zh-tw" => "zh-hant",
            "no" => "nb",
            code => code,
        };
        let find = |code| languages().find(|language| language.code == code);
        let found = find(code).or_else(|| find(without_region(code)));
        found.ok_or_else(|| Error::runtime(format!("no language has the code `{code}`")))
    }

    fn translated_name<'r>(&self, state: &State<'r>) -> Value<'r> {
        Value::from(&*gettext(state, None, self.name))
    }

    fn info<'r>(&self, state: &State<'r>) -> Result<Value<'r>> {
        let members = [
            ("bidi", is_right_to_left(self.code).into()),
            ("code", self.code.into()),
            ("name", self.name.into()),
            ("name_local", self.local_name.into()),
            ("name_translated", self.translated_name(state)),
        ];
        dict(state, members)
    }
}

/// Only a translator makes any language but the default the current one.
fn current_language<'r>(state: &State<'r>, _: Args<'_, 'r>) -> Result<Value<'r>> {
    let code = chosen_language(state).or(state.given("LANGUAGE_CODE")?);
    Ok(code.filter(|code| code.is_str() && state.settings().translator.is_some()).unwrap_or(DEFAULT_CODE.into()))
}

fn current_language_bidi<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(is_right_to_left(string(state, &current_language(state, args)?)?).into())
}

fn available_languages<'r>(state: &State<'r>, _: Args<'_, 'r>) -> Result<Value<'r>> {
    state.charge(TABLE.len() / 8)?;
    let pairs = languages().map(|language| Value::tuple([language.code.into(), language.translated_name(state)]));
    Ok(pairs.collect::<Vec<_>>().into())
}

fn only_argument<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Language> {
    let ([code], []) = args.bind([""], [])?;
    Language::find(state, code)
}

fn language_info<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    only_argument(state, args)?.info(state)
}

/// Takes codes, or pairs that start with one.
fn language_info_list<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([languages], []) = args.bind([""], [])?;
    let mut items = languages.to_vec(state)?;
    for item in &mut items {
        let first = if item.is_str() { None } else { ops::item(state, item, &0i64.into())? };
        *item = Language::find(state, first.as_ref().unwrap_or(item))?.info(state)?;
    }
    Ok(items.into())
}

pub fn language_name<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(only_argument(state, args)?.name.into())
}

pub fn language_name_local<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(only_argument(state, args)?.local_name.into())
}

pub fn language_name_translated<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(only_argument(state, args)?.translated_name(state))
}

pub fn language_bidi<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(is_right_to_left(only_argument(state, args)?.code).into())
}
