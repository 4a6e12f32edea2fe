//! What the languages agree on in plain text.

/// The most decimal digits in an integer, as in Python. Converting them takes quadratic time.
pub const MOST_DIGITS: usize = 4300;

/// Python, and so Jinja and Django, count the four ASCII separator controls as white space, which Unicode does not.
#[inline]
pub fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\x1c'..='\x1f')
}

/// The number, from 1, of the line in which `offset` lies. Lines end in `\n`, `\r\n` or `\r`.
pub fn line_number(text: &str, offset: usize) -> usize {
    let (bytes, before) = (text.as_bytes(), &text.as_bytes()[..offset]);
    let lone_returns = memchr::memchr_iter(b'\r', before).filter(|at| bytes.get(at + 1) != Some(&b'\n')).count();
    1 + memchr::memchr_iter(b'\n', before).count() + lone_returns
}

/// A message to translate that is marked `trimmed`: its lines, joined with single spaces.
pub fn join_lines(message: &str) -> String {
    let lines = message.split('\n').map(|line| line.trim_matches(is_space));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

/// The length of the string whose quote is the first of `bytes`, quotes included, if it is closed. A backslash escapes
/// any character.
#[inline]
pub fn quoted_length(bytes: &[u8]) -> Option<usize> {
    let quote = *bytes.first()?;
    let mut at = 1;
    loop {
        at += memchr::memchr2(quote, b'\\', bytes.get(at..)?)?;
        if bytes[at] == quote {
            return Some(at + 1);
        }
        at += 2;
    }
}
