//! Python's `strftime`.

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use stencast_vm::{Result, State};

/// Appends `time` as Python formats a time without a zone on Linux, in English. Unknown directives stay as they are.
pub fn strftime(state: &State<'_>, time: DateTime, format: &str, out: &mut String) -> Result<()> {
    state.charge(format.len())?;
    let mut rest = format;
    while let Some(start) = rest.find('%') {
        out.push_str(&rest[..start]);
        let directive = Directive::read(&rest[start..]);
        state.check_memory(out.len().saturating_add(directive.width))?;
        state.charge_bytes(directive.width)?;
        directive.write(state, time, out)?;
        rest = &rest[start + directive.source.len()..];
    }
    out.push_str(rest);
    Ok(())
}

/// `%`, flags, a width and a letter.
struct Directive<'f> {
    source: &'f str,
    flags: &'f str,
    width: usize,
    letter: Option<char>,
}

impl<'f> Directive<'f> {
    /// Reads the directive at the start of `format`.
    fn read(format: &'f str) -> Directive<'f> {
        let (flags, rest) = split_while(&format[1..], |flag| "-_0^#".contains(flag));
        let (width, rest) = split_while(rest, |digit| digit.is_ascii_digit());
        let mut rest = rest.chars();
        let letter = match rest.next() {
            // These ask for a locale's other eras and digits, of which English has none.
            Some('E') => rest.next().filter(|&letter| "cnprstuxyzCPRTXYZ%".contains(letter)),
            Some('O') => rest.next().filter(|&letter| "bdeghjklmnprstuwyzBCGHIMPRSTUVWZ%".contains(letter)),
            letter => letter,
        };
        let width = if width.is_empty() { 0 } else { width.parse().unwrap_or(usize::MAX) };
        Directive { source: &format[..format.len() - rest.as_str().len()], flags, width, letter }
    }

    fn write(&self, state: &State<'_>, time: DateTime, out: &mut String) -> Result<()> {
        let padding = self.flags.chars().rfind(|&flag| "-_0".contains(flag));
        let (text, width, padding) = match self.letter.and_then(|letter| number(time, letter)) {
            Some((number, _, _)) if padding == Some('-') => (number.to_string(), self.width, padding),
            Some((number, digits, usual)) => (number.to_string(), self.width.max(digits), padding.or(Some(usual))),
            None if self.letter == Some('z') => return Ok(()),
            None => (self.in_case(self.text(state, time)?), self.width, padding),
        };
        let fill = if padding == Some('0') { '0' } else { ' ' };
        out.extend(std::iter::repeat_n(fill, width.saturating_sub(text.chars().count())));
        out.push_str(&text);
        Ok(())
    }

    fn text(&self, state: &State<'_>, time: DateTime) -> Result<String> {
        let mut text = String::new();
        match self.letter {
            Some('a') => text = time.strftime("%a").to_string(),
            Some('A') => text = time.strftime("%A").to_string(),
            Some('b' | 'h') => text = time.strftime("%b").to_string(),
            Some('B') => text = time.strftime("%B").to_string(),
            Some('p' | 'P') => text.push_str(if time.hour() < 12 { "AM" } else { "PM" }),
            // Python fills this one in itself, and knows no flags.
            Some('f') if self.source == "%f" => text = format!("{:06}", time.subsec_nanosecond() / 1000),
            Some('n') => text.push('\n'),
            Some('t') => text.push('\t'),
            Some('%') => text.push('%'),
            Some('Z') => {}
            letter => match letter.and_then(shorthand) {
                Some(format) => strftime(state, time, format, &mut text)?,
                None => text.push_str(self.source),
            },
        }
        Ok(text)
    }

    fn in_case(&self, text: String) -> String {
        match (self.letter, self.flags.contains('#')) {
            (Some('P'), _) | (Some('p'), true) => text.to_ascii_lowercase(),
            (Some('a' | 'A' | 'b' | 'B' | 'h'), true) => text.to_ascii_uppercase(),
            _ if self.flags.contains('^') => text.to_ascii_uppercase(),
            _ => text,
        }
    }
}

fn split_while(text: &str, belongs: impl Fn(char) -> bool) -> (&str, &str) {
    text.split_at(text.len() - text.trim_start_matches(belongs).len())
}

/// The number that `letter` stands for, its usual width, and the flag for its usual padding.
fn number(time: DateTime, letter: char) -> Option<(i64, usize, char)> {
    let (year, day_of_year, hour) = (i64::from(time.year()), i64::from(time.day_of_year()), i64::from(time.hour()));
    let since_sunday = i64::from(time.weekday().to_sunday_zero_offset());
    let since_monday = i64::from(time.weekday().to_monday_zero_offset());
    let iso_year = i64::from(time.iso_week_date().year());
    Some(match letter {
        'Y' => (year, 1, '0'),
        'C' => (year / 100, 1, '0'),
        'y' => (year % 100, 2, '0'),
        'G' => (iso_year, 1, '0'),
        'g' => (iso_year % 100, 2, '0'),
        'm' => (time.month().into(), 2, '0'),
        'U' => ((day_of_year + 6 - since_sunday) / 7, 2, '0'),
        'W' => ((day_of_year + 6 - since_monday) / 7, 2, '0'),
        'V' => (time.iso_week_date().week().into(), 2, '0'),
        'j' => (day_of_year, 3, '0'),
        'd' => (time.day().into(), 2, '0'),
        'e' => (time.day().into(), 2, '_'),
        'u' => (since_monday + 1, 1, '0'),
        'w' => (since_sunday, 1, '0'),
        'H' => (hour, 2, '0'),
        'k' => (hour, 2, '_'),
        'I' => ((hour + 11) % 12 + 1, 2, '0'),
        'l' => ((hour + 11) % 12 + 1, 2, '_'),
        'M' => (time.minute().into(), 2, '0'),
        'S' => (time.second().into(), 2, '0'),
        's' => (time.to_zoned_datetime(TimeZone::system()).ok()?.timestamp().as_second(), 1, '_'),
        _ => return None,
    })
}

/// The format that `letter` is short for.
fn shorthand(letter: char) -> Option<&'static str> {
    Some(match letter {
        'c' => "%a %b %e %H:%M:%S %Y",
        'D' | 'x' => "%m/%d/%y",
        'F' => "%Y-%m-%d",
        'r' => "%I:%M:%S %p",
        'R' => "%H:%M",
        'T' | 'X' => "%H:%M:%S",
        _ => return None,
    })
}
