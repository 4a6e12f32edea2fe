//! HTML escaping, sixteen bytes at a time.

const BLOCK: usize = 16;
/// Long text is escaped in pieces of this size, so that the room for the worst case stays small.
pub(super) const PIECE: usize = 2048;

/// How a language spells the five characters that it escapes.
pub struct HtmlSpelling {
    /// By the low five bits of the character, which tell the five apart: up to seven bytes, then their count.
    entities: [[u8; 8]; 32],
}

impl HtmlSpelling {
    /// `&#34;` and `&#39;`, as in Jinja.
    pub const DECIMAL: HtmlSpelling = HtmlSpelling::with_quotes("&#34;", "&#39;");
    /// `&quot;` and `&#x27;`, as in Django.
    pub const NAMED: HtmlSpelling = HtmlSpelling::with_quotes("&quot;", "&#x27;");

    const fn with_quotes(double: &str, single: &str) -> HtmlSpelling {
        const fn entity(text: &str) -> [u8; 8] {
            assert!(text.len() <= 6 && text.is_ascii());
            let mut entity = [0, 0, 0, 0, 0, 0, 0, text.len() as u8];
            entity.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
            entity
        }
        let mut entities = [[0; 8]; 32];
        entities[b'<' as usize % 32] = entity("&lt;");
        entities[b'>' as usize % 32] = entity("&gt;");
        entities[b'&' as usize % 32] = entity("&amp;");
        entities[b'"' as usize % 32] = entity(double);
        entities[b'\'' as usize % 32] = entity(single);
        HtmlSpelling { entities }
    }
}

/// Finds the characters to escape.
pub(super) trait Scanner {
    /// Bit `n` is set if byte `n` is one.
    fn scan(block: &[u8; BLOCK]) -> u32;

    /// The same, for the bytes of two words.
    #[inline(always)]
    fn scan_words(low: u64, high: u64) -> u32 {
        Self::scan(&(u128::from(high) << 64 | u128::from(low)).to_le_bytes())
    }
}

#[inline(always)]
fn is_special(byte: u8) -> bool {
    // `<` and `>` differ in one bit, and so do `&` and `'`.
    (byte | 2 == b'>') | (byte | 1 == b'\'') | (byte == b'"')
}

pub(super) struct Portable;

impl Scanner for Portable {
    #[inline(always)]
    fn scan(block: &[u8; BLOCK]) -> u32 {
        // Compilers turn this first test into vector instructions, and most blocks end here.
        if !block.iter().fold(false, |found, &byte| found | is_special(byte)) {
            return 0;
        }
        block.iter().rev().fold(0, |mask, &byte| mask << 1 | u32::from(is_special(byte)))
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use Portable as Fastest;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(super) struct Fastest;

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
impl Scanner for Fastest {
    #[inline(always)]
    fn scan(block: &[u8; BLOCK]) -> u32 {
        use std::arch::x86_64::{_mm_cmpeq_epi8, _mm_loadu_si128, _mm_movemask_epi8, _mm_or_si128, _mm_set1_epi8};
        // SAFETY: the target has SSE2, and the load covers exactly `block`.
        unsafe {
            let bytes = _mm_loadu_si128(block.as_ptr().cast());
            let equal = |bits: i8, byte: u8| {
                _mm_cmpeq_epi8(_mm_or_si128(bytes, _mm_set1_epi8(bits)), _mm_set1_epi8(byte as i8))
            };
            _mm_movemask_epi8(_mm_or_si128(_mm_or_si128(equal(2, b'>'), equal(1, b'\'')), equal(0, b'"'))) as u32
        }
    }
}

/// Writes `text`, escaped, at `to`, and returns the end of what it wrote; `None` if that takes more than `room` bytes.
///
/// # Safety
/// `room + BLOCK` bytes at `to` are writable, and do not overlap `text`.
#[inline]
pub(super) unsafe fn escape_to<S: Scanner>(
    text: &[u8],
    mut to: *mut u8,
    room: usize,
    spelling: &HtmlSpelling,
) -> Option<*mut u8> {
    let mut spare = room.checked_sub(text.len())?;
    let mut rest = text;
    // SAFETY: `to` moves one byte for each byte consumed, plus what is taken from `spare`, and no store is longer than
    // `BLOCK`. The last block is stored backwards only over bytes that were copied unchanged from the same place.
    unsafe {
        let mut entity = |byte: u8, to: *mut u8| {
            let entity = spelling.entities[usize::from(byte) % 32];
            spare = spare.checked_sub(usize::from(entity[7]))?;
            to.cast::<[u8; 8]>().write(entity);
            Some(to.add(usize::from(entity[7])))
        };
        while let Some(block) = rest.first_chunk::<BLOCK>() {
            to.cast::<[u8; BLOCK]>().write(*block);
            let found = S::scan(block);
            if found == 0 {
                (to, rest) = (to.add(BLOCK), &rest[BLOCK..]);
            } else {
                let clean = found.trailing_zeros() as usize % BLOCK;
                (to, rest) = (entity(block[clean], to.add(clean))?, &rest[clean + 1..]);
            }
        }
        if let Some(block) = text.last_chunk::<BLOCK>()
            && S::scan(block) == 0
        {
            to = to.add(rest.len());
            to.sub(BLOCK).cast::<[u8; BLOCK]>().write(*block);
            return Some(to);
        }
        // What is left is copied as one block too, from a padded copy.
        let mut padded = [0; 2 * BLOCK];
        let mut at = BLOCK - rest.len();
        match text.last_chunk::<BLOCK>() {
            Some(block) => padded[..BLOCK].copy_from_slice(block),
            None => padded[at..BLOCK].copy_from_slice(rest),
        }
        let mut found = S::scan(padded.first_chunk()?) >> at << at | 1 << BLOCK;
        loop {
            let next = found.trailing_zeros() as usize;
            to.cast::<[u8; BLOCK]>().write(*padded[at..].first_chunk()?);
            to = to.add(next - at);
            if next == BLOCK {
                return Some(to);
            }
            (to, at, found) = (entity(padded[next], to)?, next + 1, found & (found - 1));
        }
    }
}

fn escape_with<S: Scanner>(mut text: &str, spelling: &HtmlSpelling, out: &mut String) {
    while !text.is_empty() {
        let piece;
        (piece, text) = text.split_at(text.floor_char_boundary(PIECE));
        // Most text needs little more room than it has; the second try has room for the worst case.
        for room in [piece.len() + piece.len() / 4, piece.len() * 7] {
            out.reserve(room + BLOCK);
            // SAFETY: the room was just reserved. Replacing ASCII by ASCII in whole characters leaves valid UTF-8.
            unsafe {
                let bytes = out.as_mut_vec();
                let room = bytes.capacity() - bytes.len() - BLOCK;
                let Some(end) = escape_to::<S>(piece.as_bytes(), bytes.as_mut_ptr().add(bytes.len()), room, spelling)
                else {
                    continue;
                };
                let length = end.offset_from_unsigned(bytes.as_ptr());
                debug_assert!(length <= bytes.capacity());
                bytes.set_len(length);
                break;
            }
        }
    }
}

/// Appends `text` with `<`, `>`, `&`, `"` and `'` escaped. That can be six times as long.
pub fn escape_html(text: &str, spelling: &HtmlSpelling, out: &mut String) {
    escape_with::<Fastest>(text, spelling, out);
}

/// What [`escape_html`] is on a machine without SIMD instructions, so that tests can compare the two.
pub fn escape_html_portably(text: &str, spelling: &HtmlSpelling, out: &mut String) {
    escape_with::<Portable>(text, spelling, out);
}
