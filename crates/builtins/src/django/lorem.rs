//! The `lorem` tag, which makes filler text.

use stencast_vm::{Args, Result, State, Value, ops};

use super::convert::{clamped, string, try_integer};
use crate::Catalog;
use crate::python::text::push;

pub const INTRINSICS: Catalog = &[("lorem", lorem)];

/// The printers' traditional filler. Random text is made of its words.
const PASSAGE: &str = "Lorem ipsum dolor sit amet, consectetur adipisicing elit, sed do eiusmod tempor incididunt ut \
    labore et dolore magna aliqua. Ut enim ad minim veniam, quis nostrud exercitation ullamco laboris nisi ut aliquip \
    ex ea commodo consequat. Duis aute irure dolor in reprehenderit in voluptate velit esse cillum dolore eu fugiat \
    nulla pariatur. Excepteur sint occaecat cupidatat non proident, sunt in culpa qui officia deserunt mollit anim id \
    est laborum.";
const WORDS_IN_FIRST_SENTENCE: i64 = 19;

/// Takes a count, a unit (`w` for words, `b` for paragraphs, `p` for those in tags), and whether all is random.
fn lorem<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([count, unit, random], []) = args.bind(["", "", ""], [])?;
    let count = try_integer(state, count)?.as_ref().map_or(1, clamped);
    let (unit, random) = (string(state, unit)?, ops::is_true(state, random)?);
    state.charge(PASSAGE.len() / 4)?;
    let plain = PASSAGE.to_lowercase().replace([',', '.'], "");
    let words: Vec<&str> = plain.split(' ').collect();
    Value::build_str(|out| {
        if unit == "w" {
            return write_words(state, &words, count, if random { 0 } else { WORDS_IN_FIRST_SENTENCE }, out);
        }
        let (opening, closing) = if unit == "p" { ("<p>", "</p>") } else { ("", "") };
        for index in 0..count {
            out.extend([if index == 0 { "" } else { "\n\n" }, opening]);
            if index == 0 && !random {
                out.push_str(PASSAGE)
            } else {
                write_paragraph(state, &words, out)?
            }
            out.push_str(closing);
        }
        Ok(())
    })
}

/// The first `fixed` words are those of the passage. A negative count drops words from the end of those.
fn write_words(state: &State<'_>, words: &[&str], count: i64, fixed: i64, out: &mut String) -> Result<()> {
    for index in 0..if count < 0 { count + fixed } else { count } {
        state.charge(1)?;
        out.push_str(if index == 0 { "" } else { " " });
        push(state, words[if index < fixed { index as usize } else { fastrand::usize(..words.len()) }], out)?;
    }
    Ok(())
}

fn write_paragraph(state: &State<'_>, words: &[&str], out: &mut String) -> Result<()> {
    for sentence in 0..fastrand::u8(1..=4) {
        out.push_str(if sentence == 0 { "" } else { " " });
        let start = out.len();
        for clause in 0..fastrand::u8(1..=5) {
            out.push_str(if clause == 0 { "" } else { ", " });
            write_words(state, words, fastrand::i64(3..=12), 0, out)?;
        }
        out[start..=start].make_ascii_uppercase();
        out.push(if fastrand::bool() { '.' } else { '?' });
    }
    Ok(())
}
