//! Cuts a JSON file, and the expressions in its strings, into tokens.

mod document;
mod escapes;
mod expression;

pub use document::document;
pub use escapes::Decoded;
pub use expression::{Ending, expression};

use crate::ast::Literal;
use crate::error::quote;
use crate::{Error, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind<'a> {
    Symbol(&'static str),
    Name(&'a str),
    String(&'a str),
    /// Null, a boolean or a number.
    Scalar(Literal<'a>),
    /// Follows the last token, and says what ends there.
    End(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

fn count_while(text: &str, fits: impl Fn(u8) -> bool) -> usize {
    text.bytes().take_while(|&byte| fits(byte)).count()
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$')
}

/// Whether `text` starts with parameters and an arrow.
pub fn starts_as_lambda(text: &str) -> bool {
    let Some(head) = text.split_once("=>").map(|(head, _)| head.trim_ascii()) else { return false };
    match head.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
        Some(names) => names.bytes().all(|byte| is_name_byte(byte) || byte == b',' || byte.is_ascii_whitespace()),
        None => !head.is_empty() && head.bytes().all(is_name_byte),
    }
}

/// The name or keyword that `text` starts with, and its length.
fn word(text: &str) -> (Kind<'_>, usize) {
    let length = count_while(text, is_name_byte);
    let kind = match &text[..length] {
        "null" => Kind::Scalar(Literal::None),
        "true" => Kind::Scalar(Literal::Bool(true)),
        "false" => Kind::Scalar(Literal::Bool(false)),
        name => Kind::Name(name),
    };
    (kind, length)
}

/// The length of the number that `text` starts with. A dot with no digit after it is left, as in `1..3`.
fn number_length(text: &str) -> usize {
    let with_digits_after = |end: usize, marks: &[&str]| {
        let digits = |mark: &str| Some(count_while(text[end..].strip_prefix(mark)?, |byte| byte.is_ascii_digit()));
        let part = marks.iter().find_map(|mark| Some(mark.len() + digits(mark).filter(|&count| count > 0)?));
        end + part.unwrap_or(0)
    };
    let whole = with_digits_after(0, &["", "-"]);
    with_digits_after(with_digits_after(whole, &["."]), &["e", "E", "e+", "E+", "e-", "E-"])
}

fn number<'a>(numeral: &str, span: Span) -> Result<Kind<'a>, Error> {
    let literal = if numeral.contains(['.', 'e', 'E']) {
        numeral.parse().ok().filter(|value: &f64| value.is_finite()).map(Literal::Float)
    } else {
        numeral.parse().ok().map(Literal::Int)
    };
    literal.map(Kind::Scalar).ok_or_else(|| Error::new(span, "this number does not fit in 64 bits"))
}

fn unexpected(character: char, span: Span) -> Error {
    Error::new(span, format!("unexpected character {}", quote(&character.to_string())))
}
