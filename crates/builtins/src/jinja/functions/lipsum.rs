//! `lipsum`, which makes random filler text.

use stencast_vm::{Args, Error, Result, State, Value};

use crate::Catalog;
use crate::jinja::arguments::{flag_or_true, integer};

pub const FUNCTIONS: Catalog = &[("lipsum", lipsum)];

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "ad", "adipiscing", "aliqua", "amet", "anim", "aute", "cillum", "commodo", "consectetur", "culpa", "deserunt",
    "dolor", "duis", "eiusmod", "elit", "enim", "esse", "est", "et", "ex", "fugiat", "id", "in", "ipsum", "irure",
    "labore", "lorem", "magna", "minim", "mollit", "nisi", "non", "nostrud", "nulla", "officia", "pariatur", "qui",
    "sed", "sint", "sit", "sunt", "tempor", "ullamco", "ut", "velit", "veniam", "voluptate",
];

fn lipsum<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    let ([], [paragraphs, html, fewest, most]) = args.bind([], ["n", "html", "min", "max"])?;
    let html = flag_or_true(state, html)?;
    let (open, close, between) = if html { ("<p>", "</p>", "\n") } else { ("", "", "\n\n") };
    let text = Value::build_str(|out| {
        for index in 0..paragraphs.map_or(Ok(5), integer)? {
            let lengths = fewest.map_or(Ok(20), integer)?..most.map_or(Ok(100), integer)?;
            if lengths.is_empty() {
                return Err(Error::runtime("`min` must be less than `max`"));
            }
            state.charge(1)?;
            state.check_memory(out.len())?;
            out.extend([if index == 0 { "" } else { between }, open]);
            write_paragraph(state, fastrand::i64(lengths), out)?;
            out.push_str(close);
        }
        Ok(())
    });
    Ok(text?.with_safety(html))
}

fn write_paragraph(state: &State<'_>, word_count: i64, out: &mut String) -> Result<()> {
    let (mut word, mut words_in_sentence) = (fastrand::usize(..WORDS.len()), 0);
    for index in 0..word_count {
        state.charge(1)?;
        state.check_memory(out.len())?;
        if words_in_sentence > fastrand::u32(10..20) {
            out.push('.');
            words_in_sentence = 0;
        } else if words_in_sentence > 2 && fastrand::u32(..6) == 0 {
            out.push(',');
        }
        out.push_str(if index == 0 { "" } else { " " });
        // Moving on by less than a full turn never gives the same word twice in a row.
        word = (word + fastrand::usize(1..WORDS.len())) % WORDS.len();
        let start = out.len();
        out.push_str(WORDS[word]);
        if words_in_sentence == 0 {
            out[start..=start].make_ascii_uppercase();
        }
        words_in_sentence += 1;
    }
    out.push('.');
    Ok(())
}
