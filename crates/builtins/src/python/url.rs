//! Python's `urllib.parse.quote`.

use percent_encoding::percent_encode_byte;
use stencast_vm::{Result, State};

use super::text::make_room;

/// Appends `text` with each byte percent-encoded, but for letters, digits, `_.-~` and the ASCII characters in `safe`.
pub fn percent_encode(state: &State<'_>, text: &str, safe: &str, out: &mut String) -> Result<()> {
    make_room(state, text.len().saturating_mul(3), out)?;
    let kept = safe.bytes().chain(*b"_.-~").filter(u8::is_ascii).fold(0u128, |set, byte| set | 1 << byte);
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric() || byte.is_ascii() && kept >> byte & 1 != 0 {
            out.push(byte.into());
        } else {
            out.push_str(percent_encode_byte(byte));
        }
    }
    Ok(())
}
