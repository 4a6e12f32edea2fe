//! Django's format strings for dates and times, in which each of many letters stands for a part.

use jiff::civil::{Date, Time, date};
use stencast_vm::{Error, Result, State, Value};

use super::convert::empty;
use super::moment::Moment;
use super::translate::gettext;
use crate::python::text::push;

const TIME_LETTERS: &str = "aAefgGhHiOPsTuZ";
const DATE_LETTERS: &str = "bcdDEFIjlLmMnNorStUwWyYz";

/// The months as news agencies shorten them.
const SHORT_MONTHS: [&str; 12] =
    ["Jan.", "Feb.", "March", "April", "May", "June", "July", "Aug.", "Sept.", "Oct.", "Nov.", "Dec."];

/// The formats that have a name, as Django has them for English.
fn named(format: &str) -> &str {
    match format {
        "DATE_FORMAT" => "N j, Y",
        "DATETIME_FORMAT" => "N j, Y, P",
        "MONTH_DAY_FORMAT" => "F j",
        "SHORT_DATE_FORMAT" => "m/d/Y",
        "SHORT_DATETIME_FORMAT" => "m/d/Y P",
        "TIME_FORMAT" => "P",
        "YEAR_MONTH_FORMAT" => "F Y",
        _ => format,
    }
}

/// The empty string if a time is asked for its date, and an error if a date is asked for its time.
pub fn format_date<'r>(state: &State<'r>, moment: &Moment, format: &str) -> Result<Value<'r>> {
    let format = named(if format.is_empty() { "DATE_FORMAT" } else { format });
    write(state, format, |letter| match moment.time {
        _ if DATE_LETTERS.contains(letter) => Ok(date_part(state, moment, letter)),
        Some(time) => Ok(Some(time_part(state, moment, time, letter))),
        None => Err(Error::runtime(format!("a date has no time of day for `{letter}` to show"))),
    })
}

/// The empty string unless the format asks only for parts of a time, and there is one.
pub fn format_time<'r>(state: &State<'r>, moment: &Moment, format: &str) -> Result<Value<'r>> {
    let format = named(if format.is_empty() { "TIME_FORMAT" } else { format });
    write(state, format, |letter| {
        Ok(moment.time.filter(|_| TIME_LETTERS.contains(letter)).map(|time| time_part(state, moment, time, letter)))
    })
}

/// A letter after a backslash is itself, even if that backslash follows another.
fn write<'r>(state: &State<'r>, format: &str, part: impl Fn(char) -> Result<Option<String>>) -> Result<Value<'r>> {
    state.charge(format.len())?;
    let (mut out, mut previous, mut escaping) = (String::new(), ' ', false);
    for character in format.chars() {
        let is_letter = TIME_LETTERS.contains(character) || DATE_LETTERS.contains(character);
        if is_letter && previous != '\\' {
            let Some(part) = part(character)? else { return Ok(empty()) };
            push(state, &part, &mut out)?;
        } else {
            if escaping && character != '\n' {
                out.pop();
            }
            out.push(character);
        }
        (previous, escaping) = (character, character == '\\' && !escaping);
    }
    Ok(out.into())
}

fn time_part(state: &State<'_>, moment: &Moment, time: Time, letter: char) -> String {
    let word = |word| gettext(state, None, word).into_owned();
    let (hour, minute) = (time.hour(), time.minute());
    let clock_hour = (hour + 11) % 12 + 1;
    match letter {
        'a' => word(if hour < 12 { "a.m." } else { "p.m." }),
        'A' => word(if hour < 12 { "AM" } else { "PM" }),
        'f' if minute != 0 => format!("{clock_hour}:{minute:02}"),
        'f' | 'g' => clock_hour.to_string(),
        'G' => hour.to_string(),
        'h' => format!("{clock_hour:02}"),
        'H' => format!("{hour:02}"),
        'i' => format!("{minute:02}"),
        'P' if (hour, minute) == (0, 0) => word("midnight"),
        'P' if (hour, minute) == (12, 0) => word("noon"),
        'P' => ['f', 'a'].map(|letter| time_part(state, moment, time, letter)).join(" "),
        's' => format!("{:02}", time.second()),
        'u' => format!("{:06}", time.subsec_nanosecond() / 1000),
        _ => zone_part(moment, letter),
    }
}

fn zone_part(moment: &Moment, letter: char) -> String {
    match letter {
        _ if moment.date.is_none() => String::new(),
        'e' if moment.offset.is_none() => String::new(),
        'O' => offset(moment, ""),
        'Z' => moment.offset_seconds().to_string(),
        _ if moment.offset_seconds() == 0 => "UTC".into(),
        _ => format!("UTC{}", offset(moment, ":")),
    }
}

fn offset(moment: &Moment, separator: &str) -> String {
    let (sign, minutes) = (if moment.offset_seconds() < 0 { '-' } else { '+' }, moment.offset_seconds().abs() / 60);
    format!("{sign}{:02}{separator}{:02}", minutes / 60, minutes % 60)
}

fn iso_8601(moment: &Moment) -> String {
    let time = moment.time.map(|time| match time.subsec_nanosecond() / 1000 {
        0 => format!("{time:.0}"),
        _ => format!("{time:.6}"),
    });
    let parts: Vec<String> = moment.date.as_ref().map(Date::to_string).into_iter().chain(time).collect();
    parts.join("T") + &moment.offset.map(|_| offset(moment, ":")).unwrap_or_default()
}

fn date_part(state: &State<'_>, moment: &Moment, letter: char) -> Option<String> {
    match letter {
        'c' => return Some(iso_8601(moment)),
        // A fixed offset has no summer time.
        'I' => return Some(if moment.date.is_some() && moment.time.is_some() { "0" } else { "" }.into()),
        _ => {}
    }
    let at = moment.date_time()?;
    let posix = |format: &str| at.strftime(format).to_string();
    let word = |context, word: &str| gettext(state, context, word).into_owned();
    Some(match letter {
        'b' => word(None, &posix("%b").to_lowercase()),
        'd' => posix("%d"),
        'D' => word(None, &posix("%a")),
        'E' => word(Some("alt. month"), &posix("%B")),
        'F' => word(None, &posix("%B")),
        'j' => at.day().to_string(),
        'l' => word(None, &posix("%A")),
        'L' => if at.in_leap_year() { "True" } else { "False" }.into(),
        'm' => posix("%m"),
        'M' => {
            let mut titled = String::new();
            crate::python::text::title(&date_part(state, moment, 'b')?, &mut titled);
            titled
        }
        'n' => at.month().to_string(),
        'N' => word(Some("abbrev. month"), SHORT_MONTHS[at.month() as usize - 1]),
        'o' => at.iso_week_date().year().to_string(),
        'r' => posix("%a, %d %b %Y %H:%M:%S ") + &offset(moment, ""),
        'S' => match at.day() {
            1 | 21 | 31 => "st",
            2 | 22 => "nd",
            3 | 23 => "rd",
            _ => "th",
        }
        .into(),
        't' => at.days_in_month().to_string(),
        'U' => {
            let since_epoch = at.duration_since(date(1970, 1, 1).into());
            (since_epoch - jiff::SignedDuration::from_secs(moment.offset_seconds().into())).as_secs().to_string()
        }
        'w' => at.weekday().to_sunday_zero_offset().to_string(),
        'W' => at.iso_week_date().week().to_string(),
        'y' => format!("{:02}", at.year() % 100),
        'Y' => format!("{:04}", at.year()),
        _ => at.day_of_year().to_string(),
    })
}
