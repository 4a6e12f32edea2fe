//! Python's `urllib.parse.quote`.

use percent_encoding::percent_encode_byte;

/// Appends `text` with each byte percent-encoded, but for letters, digits, `_.-~` and the ASCII characters in `safe`.
/// That can be three times as long.
pub fn quote(text: &str, safe: &str, out: &mut String) {
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || b"_.-~".contains(&byte) || byte.is_ascii() && safe.as_bytes().contains(&byte)
        {
            out.push(byte.into());
        } else {
            out.push_str(percent_encode_byte(byte));
        }
    }
}
