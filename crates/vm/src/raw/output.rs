//! The buffer that a render writes to.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use smallvec::SmallVec;
use stencast_compiler::operand::ShortText;

use super::escape::{Fastest, HtmlSpelling, PIECE, Scanner, escape_html, escape_to};
use crate::limits::exceeded;
use crate::{Error, ErrorKind, Node, Result, State, Value};

/// Writable bytes past a [`Pen`]'s limit: enough for two short texts around a short string or an integer.
const SLACK: usize = 96;
/// A stream is written to in pieces of about this size.
const STREAM_BUFFER: usize = 16 << 10;

/// Text on its way out. Its tail may belong to captures, which take it back.
pub(crate) struct Output<'w> {
    text: &'w mut String,
    /// Where this render's output starts in `text`.
    start: usize,
    /// Where each open capture starts.
    marks: SmallVec<[usize; 4]>,
    stream: Option<&'w mut dyn Write>,
    streamed: u64,
}

impl<'w> Output<'w> {
    /// Appends to `text`, or passes through it to `stream`.
    #[inline(always)]
    pub(crate) fn new(text: &'w mut String, stream: Option<&'w mut dyn Write>, expected: usize) -> Output<'w> {
        let room = SLACK + if stream.is_some() { STREAM_BUFFER } else { expected };
        if text.capacity() == 0 {
            *text = String::with_capacity(room);
        }
        text.reserve(room);
        Output { start: text.len(), text, marks: SmallVec::new(), stream, streamed: 0 }
    }

    pub(crate) fn write(&mut self, state: &State<'_>, mut text: &str) -> Result<()> {
        while !text.is_empty() {
            let piece;
            (piece, text) = text.split_at(text.floor_char_boundary(STREAM_BUFFER));
            self.make_room(state, piece.len())?;
            self.text.push_str(piece);
        }
        Ok(())
    }

    pub(crate) fn write_escaped(&mut self, state: &State<'_>, mut text: &str) -> Result<()> {
        while !text.is_empty() {
            let piece;
            (piece, text) = text.split_at(text.floor_char_boundary(PIECE));
            // Room for the worst case, so that the buffer only ever grows where the limits are checked.
            self.make_room(state, piece.len() * 7)?;
            escape_html(piece, state.language.spelling, self.text);
        }
        Ok(())
    }

    /// Checks the limits, and leaves room for `bytes` more and then some for a pen.
    pub(crate) fn make_room(&mut self, state: &State<'_>, bytes: usize) -> Result<()> {
        if self.text.capacity() - self.text.len() >= bytes + SLACK {
            return Ok(());
        }
        self.settle(state)?;
        if let Some(captured_from) = self.marks.first() {
            state.check_memory(self.text.len() - captured_from + bytes)?;
        }
        state.check_clock()?;
        self.text.reserve(bytes + 2 * SLACK);
        Ok(())
    }

    /// Checks the size of the output so far, and sends it on if it is streamed. What is captured is not output yet.
    #[inline(always)]
    pub(crate) fn settle(&mut self, state: &State<'_>) -> Result<()> {
        let end = self.marks.first().copied().unwrap_or(self.text.len());
        let (size, limit) = ((end - self.start) as u64, state.settings.limits.max_output);
        if self.streamed + size > limit {
            return Err(exceeded(format_args!("the output is larger than the limit of {limit} bytes"), "max_output"));
        }
        if self.stream.is_some() { self.send(end) } else { Ok(()) }
    }

    /// Moves the text up to `end` to the stream.
    fn send(&mut self, end: usize) -> Result<()> {
        let Some(stream) = &mut self.stream else { return Ok(()) };
        let failed =
            |error| Error::new(ErrorKind::Io, format!("the output cannot be written: {error}")).with_cause(error);
        stream.write_all(&self.text.as_bytes()[..end]).map_err(failed)?;
        self.streamed += end as u64;
        self.text.drain(..end);
        self.marks.iter_mut().for_each(|mark| *mark -= end);
        Ok(())
    }

    #[inline]
    pub(crate) fn begin_capture(&mut self) {
        self.marks.push(self.text.len());
    }

    #[inline]
    pub(crate) fn open_captures(&self) -> usize {
        self.marks.len()
    }

    /// Takes back what was written since the last `begin_capture`.
    #[inline]
    pub(crate) fn end_capture<'r>(&mut self, state: &State<'r>) -> Result<Value<'r>> {
        let mark = self.marks.pop().unwrap_or(self.text.len());
        state.reserve(self.text.len() - mark)?;
        let captured = Value::from(&self.text[mark..]);
        self.text.truncate(mark);
        Ok(captured)
    }

    /// A pen at the end of the text. Nothing but the pen may touch the output until it is put down.
    #[inline(always)]
    pub(super) fn pen(&mut self) -> Pen {
        // SAFETY: only the pointer is taken; `put_down` is what changes the text.
        let bytes = unsafe { self.text.as_mut_vec() };
        let start = bytes.as_mut_ptr();
        Pen { at: start.wrapping_add(bytes.len()), limit: (start.addr() + bytes.capacity()).saturating_sub(SLACK) }
    }

    /// Keeps what `pen` wrote.
    ///
    /// # Safety
    /// `pen` comes from the last call of `pen`, and the output has not been touched since.
    #[inline(always)]
    pub(super) unsafe fn put_down(&mut self, pen: Pen) {
        // SAFETY: a pen stays within the capacity, and only moves over whole strings that it has written.
        unsafe {
            let bytes = self.text.as_mut_vec();
            let length = pen.at.offset_from_unsigned(bytes.as_ptr());
            debug_assert!(
                length <= bytes.capacity()
                    && std::str::from_utf8(std::slice::from_raw_parts(
                        bytes.as_ptr().add(bytes.len()),
                        length - bytes.len()
                    ))
                    .is_ok()
            );
            bytes.set_len(length);
        }
    }
}

/// The end of the output, in machine registers. Each method returns the pen after what it wrote, so a write that
/// cannot be finished is undone by keeping the pen from before it.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    at: *mut u8,
    /// The address that `SLACK` writable bytes follow.
    limit: usize,
}

/// The digits of each number below 1000, then their count.
static DIGITS: [u32; 1000] = {
    let mut table = [0; 1000];
    let mut number = 0;
    while number < 1000 {
        let [a, b, c] = [b'0' + (number / 100) as u8, b'0' + (number / 10 % 10) as u8, b'0' + (number % 10) as u8];
        table[number] = u32::from_le_bytes(match number {
            0..10 => [c, 0, 0, 1],
            10..100 => [b, c, 0, 2],
            _ => [a, b, c, 3],
        });
        number += 1;
    }
    table
};

impl Pen {
    /// Whether `bytes` and then `SLACK` more can be written.
    #[inline(always)]
    pub(super) fn has_room(self, bytes: usize) -> bool {
        // In 64 bits, where an address and a length cannot overflow.
        self.at.addr() as u64 + bytes as u64 <= self.limit as u64
    }

    /// Stores `N` bytes and moves over `length` of them.
    ///
    /// # Safety
    /// There is room for `N` bytes, and the first `length` of them are a whole string.
    #[inline(always)]
    pub(super) unsafe fn block<const N: usize>(self, block: [u8; N], length: usize) -> Pen {
        debug_assert!(length <= N && self.at.addr() + N <= self.limit + SLACK);
        // SAFETY: the caller's promise.
        unsafe {
            self.at.cast::<[u8; N]>().write(block);
            Pen { at: self.at.add(length), ..self }
        }
    }

    /// Writes `text`, if there is room.
    #[inline(always)]
    pub(super) fn text(self, text: &str) -> Option<Pen> {
        let bytes = text.as_bytes();
        // SAFETY: there is room for `text`, and each store stays within that.
        self.has_room(bytes.len()).then(|| unsafe {
            match (bytes.first_chunk::<16>(), bytes.last_chunk::<16>()) {
                (Some(first), Some(last)) if bytes.len() <= 32 => {
                    self.at.cast::<[u8; 16]>().write(*first);
                    self.at.add(bytes.len() - 16).cast::<[u8; 16]>().write(*last);
                }
                _ => self.at.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()),
            }
            Pen { at: self.at.add(bytes.len()), ..self }
        })
    }

    /// Writes a string or an integer, escaped if `html` is set; `None` for anything else, or for lack of room.
    /// Afterwards there is still room for one short text.
    ///
    /// # Safety
    /// At most one short text has been written since `has_room` was true.
    #[inline(always)]
    pub(super) unsafe fn value(self, value: &Value<'_>, html: bool, spelling: &HtmlSpelling) -> Option<Pen> {
        let [head, word] = value.words();
        // SAFETY: the slack covers a short string or an integer, and longer text checks its own room.
        unsafe {
            if let Some(number) = value.as_int() {
                return Some(self.integer(number));
            }
            let escapes = html && !value.is_safe();
            if value.is_small_str() && !(escapes && Fastest::scan_words(head >> 8, word) != 0) {
                self.at.cast::<u64>().write_unaligned(head >> 8);
                self.at.add(7).cast::<u64>().write_unaligned(word);
                return Some(Pen { at: self.at.add(head as usize & 15), ..self });
            }
            let text = value.as_str()?;
            if escapes { Some(Pen { at: self.escaped(text, spelling)?.as_ptr(), ..self }) } else { self.text(text) }
        }
    }

    /// Writes each of `items` between two short texts, up to the first that [`Pen::value`] refuses, and counts them.
    /// It is a function of its own so that all it needs stays in machine registers.
    ///
    /// # Safety
    /// Each text is a block and a length as [`Pen::block`] takes them.
    #[inline(never)]
    pub(super) unsafe fn each<'r>(
        mut self,
        [before, after]: [(&[u8; ShortText::CAPACITY], usize); 2],
        items: impl Iterator<Item = Node<'r>>,
        html: bool,
        spelling: &HtmlSpelling,
    ) -> (Pen, usize) {
        let (mut count, blocks) = (0, [*before.0, *after.0]);
        for item in items {
            let item = ManuallyDrop::new(Value::from(item));
            // SAFETY: the caller's promise, and this is the sequence that the slack is measured for.
            unsafe {
                let written = self.has_room(0).then(|| self.block(blocks[0], before.1).value(&item, html, spelling));
                let Some(Some(pen)) = written else { break };
                self = pen.block(blocks[1], after.1);
            }
            count += 1;
        }
        (self, count)
    }

    #[inline(never)]
    fn escaped(self, text: &str, spelling: &HtmlSpelling) -> Option<NonNull<u8>> {
        let room = self.limit.checked_sub(self.at.addr())?;
        // SAFETY: the slack follows the room.
        NonNull::new(unsafe { escape_to::<Fastest>(text.as_bytes(), self.at, room, spelling) }?)
    }

    /// # Safety
    /// There is room for 24 bytes.
    #[inline(always)]
    unsafe fn integer(self, number: i64) -> Pen {
        // SAFETY: the caller's promise; an integer has at most twenty characters.
        unsafe {
            match usize::try_from(number).ok().and_then(|number| DIGITS.get(number)) {
                Some(digits) => self.block(digits.to_le_bytes(), (digits >> 24) as usize),
                None => Pen { at: write_large_integer(number, self.at), ..self },
            }
        }
    }
}

/// # Safety
/// Twenty bytes at `to` are writable.
#[inline(never)]
unsafe fn write_large_integer(number: i64, to: *mut u8) -> *mut u8 {
    // SAFETY: the caller's promise.
    unsafe {
        if let Ok(number @ ..1_000_000) = u32::try_from(number) {
            let [thousands, rest] = [number / 1000, number % 1000].map(|part| DIGITS[part as usize]);
            to.cast::<u32>().write_unaligned(thousands);
            let to = to.add((thousands >> 24) as usize);
            // The rest moves right, and zeros fill in.
            to.cast::<u32>().write_unaligned(rest << (24 - 8 * (rest >> 24)) | u32::from_le_bytes(*b"0000"));
            return to.add(3);
        }
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(number);
        to.copy_from_nonoverlapping(digits.as_ptr(), digits.len());
        to.add(digits.len())
    }
}
