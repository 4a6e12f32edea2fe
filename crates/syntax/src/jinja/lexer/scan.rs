//! Recognises one token inside a tag.

use super::Token;
use crate::text::quoted_length;

/// The token that starts `text`, which is not empty, and its length in bytes.
///
/// After a dot a number has no fraction, so that `pair.0.1` is two lookups.
pub fn token(text: &str, after_dot: bool) -> (Token, usize) {
    let bytes = text.as_bytes();
    match bytes {
        [b'0'..=b'9', ..] => match float_length(bytes).filter(|_| !after_dot) {
            Some(length) => (Token::Float, length),
            None => (Token::Integer, integer_length(bytes)),
        },
        [b'"' | b'\'', ..] => match quoted_length(bytes) {
            Some(length) => (Token::String, length),
            None => (Token::UnclosedString, 1),
        },
        [b'*', b'*', ..] => (Token::DoubleStar, 2),
        [b'/', b'/', ..] => (Token::DoubleSlash, 2),
        [b'=', b'=', ..] => (Token::Equal, 2),
        [b'!', b'=', ..] => (Token::NotEqual, 2),
        [b'<', b'=', ..] => (Token::LessOrEqual, 2),
        [b'>', b'=', ..] => (Token::GreaterOrEqual, 2),
        [b'(', ..] => (Token::OpenParen, 1),
        [b')', ..] => (Token::CloseParen, 1),
        [b'[', ..] => (Token::OpenBracket, 1),
        [b']', ..] => (Token::CloseBracket, 1),
        [b'{', ..] => (Token::OpenBrace, 1),
        [b'}', ..] => (Token::CloseBrace, 1),
        [b'+', ..] => (Token::Plus, 1),
        [b'-', ..] => (Token::Minus, 1),
        [b'*', ..] => (Token::Star, 1),
        [b'/', ..] => (Token::Slash, 1),
        [b'%', ..] => (Token::Percent, 1),
        [b'~', ..] => (Token::Tilde, 1),
        [b'<', ..] => (Token::Less, 1),
        [b'>', ..] => (Token::Greater, 1),
        [b'=', ..] => (Token::Assign, 1),
        [b'.', ..] => (Token::Dot, 1),
        [b':', ..] => (Token::Colon, 1),
        [b'|', ..] => (Token::Pipe, 1),
        [b',', ..] => (Token::Comma, 1),
        _ => word_or_stray(text),
    }
}

fn word_or_stray(text: &str) -> (Token, usize) {
    if !text.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first)) {
        return (Token::Stray, text.chars().next().map_or(0, char::len_utf8));
    }
    let mut length = text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    if text.as_bytes().get(length).is_some_and(|byte| !byte.is_ascii()) {
        length = text.find(|next| !unicode_ident::is_xid_continue(next)).unwrap_or(text.len());
    }
    (Token::from_word(&text[..length]), length)
}

/// The end of the digits from `start`, each of which may follow one underscore.
fn digits_end(bytes: &[u8], start: usize, radix: u32) -> usize {
    let is_digit = |at: usize| bytes.get(at).is_some_and(|&byte| char::from(byte).is_digit(radix));
    let mut end = start;
    loop {
        let digit = end + usize::from(bytes.get(end) == Some(&b'_'));
        if !is_digit(digit) {
            return end;
        }
        end = digit + 1;
    }
}

/// The base that the prefix of an integer selects.
pub fn radix_prefix(bytes: &[u8]) -> Option<u32> {
    match bytes {
        [b'0', b'b' | b'B', ..] => Some(2),
        [b'0', b'o' | b'O', ..] => Some(8),
        [b'0', b'x' | b'X', ..] => Some(16),
        _ => None,
    }
}

fn integer_length(bytes: &[u8]) -> usize {
    if let Some(end) = radix_prefix(bytes).map(|radix| digits_end(bytes, 2, radix)).filter(|&end| end > 2) {
        return end;
    }
    let end = digits_end(bytes, 0, 10);
    if !bytes.starts_with(b"0") {
        return end;
    }
    // As in Python, only zeros may follow a leading zero.
    let zeros = bytes[..end].iter().take_while(|byte| matches!(byte, b'0' | b'_')).count();
    zeros - usize::from(bytes[zeros - 1] == b'_')
}

fn float_length(bytes: &[u8]) -> Option<usize> {
    let whole_end = digits_end(bytes, 0, 10);
    let fraction_end = match bytes[whole_end..] {
        [b'.', b'0'..=b'9', ..] => digits_end(bytes, whole_end + 1, 10),
        _ => whole_end,
    };
    let end = match bytes[fraction_end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => digits_end(bytes, fraction_end + 1, 10),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => digits_end(bytes, fraction_end + 2, 10),
        _ => fraction_end,
    };
    (end > whole_end).then_some(end)
}
