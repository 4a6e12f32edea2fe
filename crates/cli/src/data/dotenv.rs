//! `.env` files: `KEY=text` on each line.
//!
//! The crates for this format expand `$NAME` from the process's environment. That would mangle passwords, and show
//! templates the environment without `--env`.

use stencast::Value;

use super::mistake::Mistake;

const BLANKS: [char; 2] = [' ', '\t'];

/// What is wrong, and the rest of the text from there.
type Problem<'t> = (&'static str, &'t str);

pub fn read(text: &str) -> Result<Value, Mistake> {
    let mut entries = Vec::new();
    let mut rest = text.trim_start();
    while !rest.is_empty() {
        if !rest.starts_with('#') {
            let place = |(message, rest): Problem| Mistake::at(text, text.len() - rest.len(), message);
            let (key, value, after) = entry(rest).map_err(place)?;
            entries.push((key, value));
            rest = after;
        }
        rest = rest.split_once('\n').map_or("", |(_, next_lines)| next_lines.trim_start());
    }
    Ok(entries.into_iter().collect())
}

/// The key, the value, and the rest of the text from somewhere in the entry's last line.
fn entry(text: &str) -> Result<(&str, String, &str), Problem<'_>> {
    let text = text.strip_prefix("export ").map_or(text, |rest| rest.trim_start_matches(BLANKS));
    let after_key = text.trim_start_matches(|character: char| character.is_alphanumeric() || "_.-".contains(character));
    let key = &text[..text.len() - after_key.len()];
    let spaced = after_key.trim_start_matches(BLANKS).strip_prefix('=').filter(|_| !key.is_empty());
    let spaced = spaced.ok_or(("expected `KEY=text`", after_key))?;
    let start = spaced.trim_start_matches(BLANKS);
    if !start.starts_with(['"', '\'']) {
        return Ok((key, unquoted(spaced).to_owned(), spaced));
    }
    let (value, after) = quoted(start).ok_or(("this quote is never closed", start))?;
    match after.trim_start_matches(BLANKS).chars().next() {
        None | Some('\n' | '#') => Ok((key, value, after)),
        _ => Err(("only a comment may follow the closing quote", after)),
    }
}

/// The first line, up to a `#` that follows a blank.
fn unquoted(text: &str) -> &str {
    let line = text.lines().next().unwrap_or_default();
    let comment = line.match_indices('#').map(|(at, _)| at).find(|&at| line[..at].ends_with(BLANKS));
    line[..comment.unwrap_or(line.len())].trim_matches(BLANKS)
}

/// The string that `text` starts with, and what follows it. Only double quotes have escapes.
fn quoted(text: &str) -> Option<(String, &str)> {
    let mut characters = text.chars();
    let (quote, mut value) = (characters.next()?, String::new());
    loop {
        match characters.next()? {
            end if end == quote => return Some((value, characters.as_str())),
            '\\' if quote == '"' => match characters.next()? {
                'n' => value.push('\n'),
                'r' => value.push('\r'),
                't' => value.push('\t'),
                escaped @ ('"' | '\\' | '$') => value.push(escaped),
                other => value.extend(['\\', other]),
            },
            character => value.push(character),
        }
    }
}
