//! Regular expressions in RE2's syntax.
//!
//! A search cannot be interrupted, and at worst takes the size of the pattern times the length of the text. So patterns
//! are kept small, and each search is paid for before it starts.

use std::any::Any;

use regex::{Captures, Regex, RegexBuilder};
use stencast_vm::{Args, Error, ErrorKind, Object, Result, State, Table, Value, View};

use super::re2::from_re2;
use crate::Catalog;
use crate::json::arguments::{exactly, object, read_string, string};
use crate::python::text::{make_room, push};

pub const FUNCTIONS: Catalog = &[("regexMatch", regex_match), ("regexReplace", regex_replace)];

const LONGEST_PATTERN: usize = 4096;
const MOST_GROUPS: usize = 100;
/// A compiled pattern's weight is the first of these multiples of `SMALL_PROGRAM` bytes that it fits in.
const WEIGHTS: [usize; 5] = [1, 4, 16, 64, 256];
const SMALL_PROGRAM: usize = 4096;
const SEARCH_CACHE: usize = 128 << 10;
const MOST_REMEMBERED: usize = 16;

struct Pattern {
    regex: Regex,
    weight: usize,
}

impl Object<'_> for Pattern {
    fn type_name(&self) -> &'static str {
        "pattern"
    }

    fn held_bytes(&self) -> usize {
        self.weight * SMALL_PROGRAM * self.regex.captures_len() + SEARCH_CACHE
    }

    fn as_any(&self) -> Option<&dyn Any> {
        Some(self)
    }
}

impl Pattern {
    fn compile(state: &State<'_>, source: &str) -> Result<Pattern> {
        let too_large = || Error::new(ErrorKind::Limit, "the pattern is too large, which no setting allows");
        if source.len() > LONGEST_PATTERN {
            return Err(too_large());
        }
        let translated = from_re2(source);
        for weight in WEIGHTS {
            state.charge(parsing_steps(&translated) + weight * SMALL_PROGRAM)?;
            match RegexBuilder::new(&translated).size_limit(weight * SMALL_PROGRAM).dfa_size_limit(SEARCH_CACHE).build()
            {
                Ok(regex) if regex.captures_len() > MOST_GROUPS => break,
                Ok(regex) => return Ok(Pattern { regex, weight }),
                Err(regex::Error::CompiledTooBig(_)) => {}
                Err(error) => {
                    let explanation = error.to_string();
                    let cause = explanation.rsplit("error: ").next().unwrap_or_default();
                    return Err(Error::runtime(format!("invalid pattern: {cause}")));
                }
            }
        }
        Err(too_large())
    }

    fn for_each_match(
        &self,
        state: &State<'_>,
        text: &str,
        mut visit: impl FnMut(Captures) -> Result<()>,
    ) -> Result<()> {
        let cost = |bytes: usize| bytes.saturating_mul(self.weight * self.regex.captures_len());
        state.charge(cost(text.len()))?;
        for found in self.regex.captures_iter(text) {
            // The next search may read all the rest of the text, wherever its match ends.
            state.charge_bytes(cost(text.len() - found.get_match().end()))?;
            state.charge(found.len())?;
            visit(found)?;
        }
        Ok(())
    }
}

/// What reading `pattern` may cost. To ignore case, a class is gone through character by character, and one class can
/// hold all of Unicode.
fn parsing_steps(pattern: &str) -> usize {
    const STEPS_PER_BYTE: usize = 256;
    const STEPS_PER_FOLDED_CLASS: usize = 200_000;
    let sets_flag = |group: &str| group.chars().take_while(char::is_ascii_alphabetic).any(|flag| flag == 'i');
    let ignores_case = pattern.split("(?").skip(1).any(sets_flag);
    let classes: usize = ["[", r"\p", r"\P"].iter().map(|start| pattern.matches(start).count()).sum();
    pattern.len() * STEPS_PER_BYTE + if ignores_case { classes * STEPS_PER_FOLDED_CLASS } else { 0 }
}

/// Runs `work` with the compiled pattern. The latest few are remembered until the render ends.
fn with_pattern<'r, T>(state: &State<'r>, source: &Value<'r>, work: impl FnOnce(&Pattern) -> Result<T>) -> Result<T> {
    const PATTERNS: &str = "json patterns";
    let notes = object(state.notes())?;
    let mut remembered = notes.get_str(state, PATTERNS).unwrap_or_else(|| Table::default().into());
    let compiled = match object(&remembered)?.get_str(state, read_string(state, source)?) {
        Some(compiled) => compiled,
        None => {
            let compiled = Value::object(Pattern::compile(state, string(source)?)?);
            if object(&remembered)?.length(state) == MOST_REMEMBERED {
                remembered = Table::default().into();
            }
            object(&remembered)?.edit(state, |table| table.insert(state, source.clone(), compiled.clone()))?;
            notes.edit(state, |notes| notes.insert(state, Value::borrowed_str(PATTERNS), remembered))?;
            compiled
        }
    };
    let pattern = if let View::Object(object) = compiled.view() { object.as_any() } else { None };
    work(pattern.and_then(|any| any.downcast_ref()).expect("only patterns are remembered"))
}

fn regex_match<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [whole, source] = exactly(args)?;
    let text = string(whole)?;
    let mut matches = Vec::new();
    let visit = |found: Captures| {
        state.reserve(found.get_match().len().saturating_mul(found.len()))?;
        let groups = found.iter().map(|group| whole.substring(group.map_or("", |group| group.as_str())));
        matches.push(Value::from(groups.collect::<Vec<_>>()));
        Ok(())
    };
    with_pattern(state, source, |pattern| pattern.for_each_match(state, text, visit))?;
    Ok(matches.into())
}

fn regex_replace<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let [text, source, replacement] = exactly(args)?;
    let (text, replacement) = (string(text)?, read_string(state, replacement)?);
    let references = replacement.matches('$').count();
    Value::build_str(|out| {
        let mut copied = 0;
        let visit = |found: Captures| {
            let whole = found.get_match();
            out.push_str(&text[copied..whole.start()]);
            make_room(state, whole.len().saturating_mul(references).saturating_add(replacement.len()), out)?;
            // An unclosed `${` makes each reference read the rest of the replacement.
            state.charge_bytes(references.saturating_mul(replacement.len()))?;
            found.expand(replacement, out);
            copied = whole.end();
            Ok(())
        };
        with_pattern(state, source, |pattern| pattern.for_each_match(state, text, visit))?;
        push(state, &text[copied..], out)
    })
}
