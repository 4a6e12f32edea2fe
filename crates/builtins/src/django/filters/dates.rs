//! Filters on dates and times. Each gives the empty string for a value that spells neither.

use jiff::SignedDuration;
use jiff::civil::{Date, DateTime};
use stencast_vm::{Args, Result, State, Value, ops};

use crate::django::convert::{empty, with_text};
use crate::django::date_format::{format_date, format_time};
use crate::django::moment::Moment;
use crate::django::translate::{gettext, ngettext, unbreakable};
use crate::python::argument::wrong_type;

const UNITS: [[&str; 2]; 6] = [
    ["%(num)d year", "%(num)d years"],
    ["%(num)d month", "%(num)d months"],
    ["%(num)d week", "%(num)d weeks"],
    ["%(num)d day", "%(num)d days"],
    ["%(num)d hour", "%(num)d hours"],
    ["%(num)d minute", "%(num)d minutes"],
];

pub fn date<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    format(state, args, format_date)
}

pub fn time<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    format(state, args, format_time)
}

fn format<'r>(
    state: &State<'r>,
    args: Args<'_, 'r>,
    write: fn(&State<'r>, &Moment, &str) -> Result<Value<'r>>,
) -> Result<Value<'r>> {
    let ([value], [format]) = args.bind([""], [""])?;
    let Some(moment) = Moment::read(value) else { return Ok(empty()) };
    match format {
        Some(format) if ops::is_true(state, format)? => with_text(state, format, |text| write(state, &moment, text)),
        _ => write(state, &moment, ""),
    }
}

pub fn timesince<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(both_ends(state, args)?.map_or_else(empty, |[then, now]| describe(state, then, now)))
}

pub fn timeuntil<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Value<'r>> {
    Ok(both_ends(state, args)?.map_or_else(empty, |[then, now]| describe(state, now, then)))
}

/// The value, and the argument or else the clock, both in the value's offset. `None` if they cannot be compared.
fn both_ends<'r>(state: &State<'r>, args: Args<'_, 'r>) -> Result<Option<[DateTime; 2]>> {
    let ([value], [other]) = args.bind([""], [""])?;
    let Some(then) = read(state, value)? else { return Ok(None) };
    let now = match other {
        Some(other) if ops::is_true(state, other)? => {
            read(state, other)?.filter(|other| other.offset.is_some() == then.offset.is_some())
        }
        _ => Some(Moment::now(state)?),
    };
    let ends = |now: Moment| {
        let shift = if then.offset.is_some() { then.offset_seconds() - now.offset_seconds() } else { 0 };
        Some([then.date_time()?, now.date_time()?.checked_add(SignedDuration::from_secs(shift.into())).ok()?])
    };
    Ok(now.and_then(ends))
}

fn read<'r>(state: &State<'r>, value: &Value<'r>) -> Result<Option<Moment>> {
    if !value.is_str() && ops::is_true(state, value)? {
        Err(wrong_type("a date", value))
    } else {
        Ok(Moment::read(value))
    }
}

/// The largest unit that fits, and the next one if that fits too.
fn describe<'r>(state: &State<'r>, start: DateTime, end: DateTime) -> Value<'r> {
    let counts = if start < end { counts(start, end) } else { [0; UNITS.len()] };
    let phrase =
        |(count, unit): (i64, _)| unbreakable(&ngettext(state, unit, count).replace("%(num)d", &count.to_string()));
    let from_largest = counts.into_iter().zip(UNITS).skip_while(|&(count, _)| count == 0);
    let phrases: Vec<String> = from_largest.take(2).take_while(|&(count, _)| count != 0).map(phrase).collect();
    if phrases.is_empty() { phrase((0, UNITS[UNITS.len() - 1])) } else { phrases.join(&gettext(state, None, ", ")) }
        .into()
}

/// How many of each of the units lie between the two.
fn counts(start: DateTime, end: DateTime) -> [i64; UNITS.len()] {
    let month_number = |at: DateTime| i64::from(at.year()) * 12 + i64::from(at.month()) - 1;
    let last_is_short = (start.day(), start.time()) > (end.day(), end.time());
    let months = month_number(end) - month_number(start) - i64::from(last_is_short);
    let (year, month) = ((month_number(start) + months) / 12, (month_number(start) + months) % 12 + 1);
    // Django counts on from the same day of that month, and gives February 28 days in any year.
    let after_months = Date::new(year as i16, month as i8, 1).and_then(|first| {
        let day = start.day().min(if month == 2 { 28 } else { first.days_in_month() });
        first.with().day(day).build().map(|date| date.at(start.hour(), start.minute(), start.second(), 0))
    });
    let minutes = end.duration_since(after_months.ok().filter(|_| months > 0).unwrap_or(start)).as_mins();
    let (hours, days) = (minutes / 60, minutes / 60 / 24);
    [months / 12, months % 12, days / 7, days % 7, hours % 24, minutes % 60]
}
