//! The tokens of an expression.

use super::escapes::{Decoded, read_in_expression, unquote};
use super::{Kind, Token, count_while, is_name_byte, number, number_length, unexpected, word};
use crate::depth::too_deep;
use crate::text::quoted_length;
use crate::{Arena, Error};

/// Each stands before any that it starts with.
const SYMBOLS: [&str; 30] = [
    "...", "..", ".", "??", "?.", "?[", "?", "==", "=>", "!=", "!", "<=", "<", ">=", ">", "&&", "||", "+", "-", "*",
    "/", ",", ":", "(", ")", "[", "]", "{", "}", "=",
];

/// What ends an expression.
#[derive(Clone, Copy)]
pub enum Ending {
    /// The `}}` that matches the `{{` at this offset.
    Braces(usize),
    /// The end of the text.
    Text,
}

/// The tokens of the expression at `offset`, and the offset after its ending.
pub fn expression<'a>(
    decoded: &Decoded<'a>,
    mut offset: usize,
    ending: Ending,
    max_nesting: usize,
    arena: &'a Arena,
) -> Result<(Vec<Token<'a>>, usize), Error> {
    let mut tokens = Vec::new();
    let mut nesting = Nesting::default();
    loop {
        offset += count_while(&decoded.text[offset..], |byte| byte.is_ascii_whitespace());
        let rest = &decoded.text[offset..];
        let (kind, length) = match (rest.chars().next(), ending) {
            (None, Ending::Text) => (Kind::End("the end of the expression"), 0),
            (None, Ending::Braces(opening)) => {
                let error = Error::new(decoded.span(opening, 2), "this `{{` is never closed");
                return Err(error.with_help("close it with `}}`, or write `{{'{{'}}` for the braces themselves"));
            }
            (_, Ending::Braces(_)) if nesting.open_braces == 0 && rest.starts_with("}}") => (Kind::End("`}}`"), 2),
            (Some(first), _) => token(first, decoded, offset, arena)?,
        };
        let span = decoded.span(offset, length);
        offset += length;
        tokens.push(Token { kind, span });
        match kind {
            Kind::End(_) => return Ok((nesting.split_choices(tokens), offset)),
            Kind::Symbol(symbol) => nesting.follow(symbol, &tokens),
            _ => {}
        }
        if nesting.depth > max_nesting {
            return Err(too_deep(span, max_nesting));
        }
    }
}

fn token<'a>(first: char, decoded: &Decoded<'a>, offset: usize, arena: &'a Arena) -> Result<(Kind<'a>, usize), Error> {
    let rest = &decoded.text[offset..];
    let span = |length| decoded.span(offset, length);
    match first {
        '"' | '\'' => {
            let length =
                quoted_length(rest.as_bytes()).ok_or_else(|| Error::new(span(1), "this string is never closed"))?;
            Ok((Kind::String(unquote(&rest[..length], read_in_expression, arena)), length))
        }
        '0'..='9' => {
            let length = number_length(rest);
            Ok((number(&rest[..length], span(length))?, length))
        }
        _ if is_name_byte(rest.as_bytes()[0]) => Ok(word(rest)),
        _ => match SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
            Some(symbol) => Ok((Kind::Symbol(symbol), symbol.len())),
            None => {
                let help = (first == '%').then(|| "write `mod(a, b)` for a remainder".into());
                Err(Error { help, ..unexpected(first, span(first.len_utf8())) })
            }
        },
    }
}

/// Follows the brackets and choices, on both of which the grammar recurses.
#[derive(Default)]
struct Nesting {
    depth: usize,
    open_braces: usize,
    item: Item,
    outer_items: Vec<Item>,
    /// The index of each `?[` that turned out to be a `?` and an array, as in `a?[1]:[2]`.
    choices_of_arrays: Vec<usize>,
}

/// What stands between two commas or brackets.
#[derive(Default)]
struct Item {
    choices: usize,
    awaited_colons: usize,
    last_guarded_index: Option<usize>,
}

impl Nesting {
    /// Takes note of `symbol`, the last of `tokens`.
    fn follow(&mut self, symbol: &str, tokens: &[Token]) {
        match symbol {
            "(" | "[" | "{" | "?[" => {
                if symbol == "?[" {
                    self.item.last_guarded_index = Some(tokens.len() - 1);
                }
                self.open_braces += usize::from(symbol == "{");
                self.outer_items.push(std::mem::take(&mut self.item));
                self.depth += 1;
            }
            ")" | "]" | "}" => {
                self.open_braces = self.open_braces.saturating_sub(usize::from(symbol == "}"));
                if let Some(outer) = self.outer_items.pop() {
                    self.depth -= 1 + std::mem::replace(&mut self.item, outer).choices;
                }
            }
            "," => self.depth -= std::mem::take(&mut self.item).choices,
            "?" => {
                self.item.awaited_colons += 1;
                self.add_choice();
            }
            ":" if self.item.awaited_colons > 0 => self.item.awaited_colons -= 1,
            ":" => {
                if let Some(index) = self.item.last_guarded_index.take() {
                    self.choices_of_arrays.push(index);
                    self.add_choice();
                }
            }
            _ => {}
        }
    }

    fn add_choice(&mut self) {
        self.item.choices += 1;
        self.depth += 1;
    }

    fn split_choices<'a>(mut self, tokens: Vec<Token<'a>>) -> Vec<Token<'a>> {
        if self.choices_of_arrays.is_empty() {
            return tokens;
        }
        self.choices_of_arrays.sort_unstable();
        let mut split = Vec::new();
        for (index, token) in tokens.into_iter().enumerate() {
            match self.choices_of_arrays.binary_search(&index) {
                Ok(_) => split.extend(["?", "["].map(|symbol| Token { kind: Kind::Symbol(symbol), ..token })),
                Err(_) => split.push(token),
            }
        }
        split
    }
}
