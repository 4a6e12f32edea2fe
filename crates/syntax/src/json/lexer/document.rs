//! The tokens of a JSON file.

use super::escapes::{read_in_file, unquote};
use super::{Kind, Token, count_while, number, number_length, unexpected, word};
use crate::depth::too_deep;
use crate::text::quoted_length;
use crate::{Arena, Error, Span};

const SYMBOLS: [&str; 6] = [",", ":", "{", "}", "[", "]"];

/// The tokens of `source`, without its comments. The grammar recurses on brackets, so their depth is checked here.
pub fn document<'a>(source: &'a str, max_nesting: usize, arena: &'a Arena) -> Result<Vec<Token<'a>>, Error> {
    let mut tokens = Vec::new();
    let mut rest = source.strip_prefix('\u{feff}').unwrap_or(source);
    let mut depth = 0_usize;
    loop {
        rest = skip_blanks(rest);
        let start = source.len() - rest.len();
        let span = |length: usize| Span::new(start, start + length);
        let Some(first) = rest.chars().next() else {
            tokens.push(Token { kind: Kind::End("the end of the file"), span: span(0) });
            return Ok(tokens);
        };
        let (kind, length) = match first {
            '"' => {
                let length =
                    quoted_length(rest.as_bytes()).ok_or_else(|| Error::new(span(1), "this string is never closed"))?;
                (Kind::String(unquote(&rest[..length], read_in_file, arena)), length)
            }
            '-' | '0'..='9' if rest.trim_start_matches('-').starts_with(|next: char| next.is_ascii_digit()) => {
                let length = number_length(rest);
                (json_number(&rest[..length], span(length.max(1)))?, length)
            }
            '/' if rest.starts_with("/*") => return Err(Error::new(span(2), "this comment is never closed")),
            _ if first.is_ascii_alphabetic() => word(rest),
            _ => match SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
                Some(symbol) => (Kind::Symbol(symbol), 1),
                None => return Err(unexpected(first, span(first.len_utf8()))),
            },
        };
        match first {
            '{' | '[' if depth == max_nesting => return Err(too_deep(span(1), max_nesting)),
            '{' | '[' => depth += 1,
            '}' | ']' => depth = depth.saturating_sub(1),
            _ => {}
        }
        tokens.push(Token { kind, span: span(length) });
        rest = &rest[length..];
    }
}

fn json_number<'a>(numeral: &str, span: Span) -> Result<Kind<'a>, Error> {
    match numeral.trim_start_matches('-').as_bytes() {
        [] => Err(unexpected('-', span)),
        [b'0', b'0'..=b'9', ..] => Err(Error::new(span, "a number cannot start with a needless zero")),
        _ => number(numeral, span),
    }
}

/// Skips white space and the comments that are closed.
fn skip_blanks(mut text: &str) -> &str {
    loop {
        text = &text[count_while(text, |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'))..];
        if text.starts_with("//") {
            text = text.trim_start_matches(|character| !matches!(character, '\n' | '\r'));
        } else if let Some((_, after)) = text.strip_prefix("/*").and_then(|comment| comment.split_once("*/")) {
            text = after;
        } else {
            return text;
        }
    }
}
