//! From the bytes of a file to its text.

use std::sync::Arc;

use stencast_syntax::Span;
use stencast_vm::{self as vm, Place, Role, Source};

use crate::{Error, Result};

/// The text of the file `name`, which is in UTF-8 or UTF-16, without its byte order mark. Line ends stay as they are.
///
/// UTF-16 without a mark is known by the zero bytes in the file's first characters.
///
/// # Errors
///
/// It is in another encoding, or damaged. The error names the file, the place and the likely encoding.
///
/// ```
/// assert_eq!(stencast::decode_text("a.txt", b"\xff\xfeh\0i\0".to_vec())?, "hi");
/// assert_eq!(stencast::decode_text("a.txt", b"caf\xe9".to_vec()).unwrap_err().column(), Some(4));
/// # Ok::<(), stencast::Error>(())
/// ```
pub fn decode_text(name: &str, mut bytes: Vec<u8>) -> Result<String> {
    let decoded = match bytes.as_slice() {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] | [1..=0xff, 0, 0, 0, ..] | [0, 0, 0, 1..=0xff, ..] => {
            Err(Undecodable { before: String::new(), problem: "it looks like UTF-32, or is not text".to_owned() })
        }
        [0xef, 0xbb, 0xbf, ..] => utf8(bytes.split_off(3)),
        [0xff, 0xfe, units @ ..] => utf16(units, u16::from_le_bytes),
        [0xfe, 0xff, units @ ..] => utf16(units, u16::from_be_bytes),
        units if has_zeros_at(1, units) => utf16(units, u16::from_le_bytes),
        units if has_zeros_at(0, units) => utf16(units, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    decoded.map_err(|undecodable| undecodable.in_file(name))
}

struct Undecodable {
    /// The text up to the problem.
    before: String,
    problem: String,
}

impl Undecodable {
    fn in_file(self, name: &str) -> Error {
        let start = u32::try_from(self.before.len()).unwrap_or(u32::MAX);
        let source = Arc::new(Source { name: name.to_owned(), text: self.before + "\u{fffd}" });
        let place = Place { source, span: Span { start, end: start }, role: Role::Template };
        let message = format!("`{name}` cannot be read as text: {}", self.problem);
        Error(vm::Error::new(vm::ErrorKind::Io, message).with_help("save it as UTF-8").at(place))
    }
}

/// Whether at least a third of the first pairs of bytes are zero on this side alone, as ASCII in UTF-16 is.
fn has_zeros_at(side: usize, bytes: &[u8]) -> bool {
    let (pairs, _) = bytes[..bytes.len().min(512)].as_chunks::<2>();
    let zeros = pairs.iter().filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    zeros > 0 && zeros * 3 >= pairs.len()
}

fn utf8(bytes: Vec<u8>) -> Result<String, Undecodable> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        let guess = if error.as_bytes().contains(&0) {
            "so it is probably UTF-16 without a byte order mark, or not text"
        } else if valid.is_ascii() {
            "so it is probably in Windows-1252, Latin-1 or another legacy encoding"
        } else {
            "so it is probably cut short, or mixes UTF-8 with Windows-1252"
        };
        let problem = format!("byte 0x{:02X} is not UTF-8, {guess}", rest[0]);
        Undecodable { before: String::from_utf8_lossy(valid).into_owned(), problem }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Undecodable> {
    let damaged = |before, how| Err(Undecodable { before, problem: format!("it looks like UTF-16, but {how}") });
    let (pairs, rest) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for character in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match character {
            Ok(character) => text.push(character),
            Err(_) => return damaged(text, "has half of a surrogate pair"),
        }
    }
    if rest.is_empty() { Ok(text) } else { damaged(text, "ends in the middle of a character") }
}
