//! The values of number and string tokens.

use super::lexer::radix_prefix;
use super::whitespace::normalize_line_ends;
use crate::Arena;
use crate::ast::Literal;
use crate::text::MOST_DIGITS;

fn without_underscores<'a>(text: &'a str, arena: &'a Arena) -> &'a str {
    if text.contains('_') { arena.alloc_str(&text.replace('_', "")) } else { text }
}

pub fn integer<'a>(token: &'a str, arena: &'a Arena) -> Result<Literal<'a>, String> {
    let (digits, radix) = radix_prefix(token.as_bytes()).map_or((token, 10), |radix| (&token[2..], radix));
    let digits = without_underscores(digits, arena);
    if radix == 10 && digits.len() > MOST_DIGITS {
        return Err(format!("an integer may have at most {MOST_DIGITS} decimal digits"));
    }
    Ok(i64::from_str_radix(digits, radix).map_or(Literal::BigInt { digits, radix }, Literal::Int))
}

pub fn float<'a>(token: &'a str, arena: &'a Arena) -> Result<Literal<'a>, String> {
    without_underscores(token, arena).parse().map(Literal::Float).map_err(|error| error.to_string())
}

/// The content of a quoted string, with its line ends replaced by `newline` and Python's escapes resolved.
pub fn string<'a>(token: &'a str, newline: &str, arena: &'a Arena) -> Result<&'a str, String> {
    let mut rest = normalize_line_ends(&token[1..token.len() - 1], newline, arena);
    if !rest.contains('\\') {
        return Ok(rest);
    }
    let mut value = bumpalo::collections::String::with_capacity_in(rest.len(), arena);
    while let Some((plain, escape)) = rest.split_once('\\') {
        value.push_str(plain);
        rest = unescape(escape, &mut value)?;
    }
    value.push_str(rest);
    Ok(value.into_bump_str())
}

/// Appends the meaning of the escape that starts `text`, just after its backslash, and returns the rest.
fn unescape<'t>(text: &'t str, value: &mut bumpalo::collections::String) -> Result<&'t str, String> {
    let mut characters = text.chars();
    let letter = characters.next().unwrap_or('\\');
    let mut rest = characters.as_str();
    let character = match letter {
        '\n' => return Ok(rest),
        '\\' | '\'' | '"' => letter,
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0c',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0b',
        '0'..='7' => {
            let digits = text.bytes().take(3).take_while(|digit| matches!(digit, b'0'..=b'7'));
            rest = &text[digits.clone().count()..];
            character_or_replacement(digits.fold(0, |code, digit| code * 8 + u32::from(digit - b'0')))
        }
        'x' => hex_escape(letter, 2, &mut rest)?,
        'u' => hex_escape(letter, 4, &mut rest)?,
        'U' => hex_escape(letter, 8, &mut rest)?,
        'N' => named_escape(&mut rest)?,
        _ => {
            value.push_str(&unknown_escape(letter));
            return Ok(rest);
        }
    };
    value.push(character);
    Ok(rest)
}

/// An unknown escape keeps its backslash. Jinja2 then shows a character outside ASCII as its code.
fn unknown_escape(letter: char) -> String {
    match u32::from(letter) {
        ..0x80 => format!("\\{letter}"),
        code @ ..0x100 => format!("\\x{code:02x}"),
        code @ ..0x1_0000 => format!("\\u{code:04x}"),
        code => format!("\\U{code:08x}"),
    }
}

fn named_escape(rest: &mut &str) -> Result<char, String> {
    let braced = rest.strip_prefix('{').and_then(|text| text.split_once('}'));
    let (name, after) = braced.ok_or("`\\N` needs a character's name in braces, as in `\\N{BULLET}`")?;
    *rest = after;
    // The look-up overflows on a leading hyphen, which no name has.
    let character = if name.starts_with('-') { None } else { unicode_names2::character(name) };
    character.ok_or_else(|| format!("no Unicode character is called `{name}`"))
}

fn hex_value(text: &str, digits: usize) -> Option<u32> {
    text.get(..digits)?.chars().try_fold(0, |code, digit| Some(code * 16 + digit.to_digit(16)?))
}

fn hex_escape(letter: char, digits: usize, rest: &mut &str) -> Result<char, String> {
    let code = hex_value(rest, digits).ok_or_else(|| format!("`\\{letter}` needs {digits} hexadecimal digits"))?;
    if code > u32::from(char::MAX) {
        return Err(format!("`\\{letter}{}` is past the last Unicode character", &rest[..digits]));
    }
    *rest = &rest[digits..];
    // UTF-8 cannot hold surrogates, so a pair becomes the character that it stands for.
    if let (0xd800..0xdc00, Some(low @ 0xdc00..0xe000)) =
        (code, rest.strip_prefix("\\u").and_then(|low| hex_value(low, 4)))
    {
        *rest = &rest["\\udc00".len()..];
        return Ok(character_or_replacement(0x1_0000 + ((code - 0xd800) << 10) + (low - 0xdc00)));
    }
    Ok(character_or_replacement(code))
}

fn character_or_replacement(code: u32) -> char {
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}
