//! RE2's syntax, respelt for the `regex` crate.

/// RE2's classes and word boundaries are ASCII, its classes neither nest nor have operators, and it has `\Q...\E`,
/// octal escapes and a plain `{`.
pub fn from_re2(source: &str) -> String {
    let mut translated = String::new();
    let mut class_start = None;
    let mut rest = source;
    while let Some(first) = rest.chars().next() {
        let offset = source.len() - rest.len();
        let through = |end: &str| rest.find(end).map_or(rest.len(), |at| at + end.len());
        let (length, respelt) = match rest.as_bytes() {
            [b'\\', b'Q', ..] => {
                let quoted = &rest[2..through("\\E")];
                translated.push_str(&regex::escape(quoted.strip_suffix("\\E").unwrap_or(quoted)));
                (through("\\E"), Some(""))
            }
            [b'\\', b'p' | b'P' | b'x', b'{', ..] => (through("}"), None),
            [b'\\', b'0', ..] | [b'\\', b'1'..=b'7', b'0'..=b'7', ..] => {
                let digits = rest.bytes().skip(1).take(3).take_while(|digit| matches!(digit, b'0'..=b'7'));
                let code = digits.clone().fold(0, |code, digit| code * 8 + u32::from(digit - b'0'));
                translated.push_str(&format!("\\x{{{code:x}}}"));
                (1 + digits.count(), Some(""))
            }
            [b'\\', escaped @ ..0x80, ..] => (2, ascii_escape(*escaped)),
            [b'[', b':', ..] if class_start.is_some() => (through(":]"), None),
            [b'[' | b'&' | b'~', ..] if class_start.is_some() => {
                translated.push('\\');
                (1, None)
            }
            // Of two hyphens, one makes a range and the other is an end of it.
            [b'-', b'-', ..] if class_start == Some(offset) => (1, Some("\\-")),
            [b'-', b'-', ..] if class_start.is_some() => (2, Some("-\\-")),
            [b'[', next @ ..] => {
                class_start = Some(offset + 1 + usize::from(next.starts_with(b"^")));
                (1, None)
            }
            [b']', ..] => {
                class_start = class_start.filter(|&start| start == offset);
                (1, None)
            }
            [b'{', ..] if !starts_as_count(&rest[1..]) => (1, Some("\\{")),
            _ => (first.len_utf8(), None),
        };
        translated.push_str(respelt.unwrap_or(&rest[..length]));
        rest = &rest[length..];
    }
    translated
}

/// Whether the text after a `{` starts as `2}`, `2,}` or `2,5}` do.
fn starts_as_count(text: &str) -> bool {
    let is_digit = |character: char| character.is_ascii_digit();
    let rest = text.trim_start_matches(is_digit);
    text.starts_with(is_digit) && rest.strip_prefix(',').unwrap_or(rest).trim_start_matches(is_digit).starts_with('}')
}

fn ascii_escape(letter: u8) -> Option<&'static str> {
    Some(match letter {
        b'd' => "[0-9]",
        b'D' => "[^0-9]",
        b'w' => "[0-9A-Za-z_]",
        b'W' => "[^0-9A-Za-z_]",
        b's' => r"[\t\n\f\r ]",
        b'S' => r"[^\t\n\f\r ]",
        b'b' => r"(?-u:\b)",
        b'B' => r"(?-u:\B)",
        b'<' => "<",
        b'>' => ">",
        _ => return None,
    })
}
