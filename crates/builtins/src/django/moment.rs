//! Dates and times, which reach a template as ISO 8601 strings.

use jiff::civil::{Date, DateTime, Time};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};
use stencast_vm::{Result, State, Value};

use crate::time;

/// A date, a time of day, or both.
#[derive(Clone, Copy)]
pub struct Moment {
    pub date: Option<Date>,
    pub time: Option<Time>,
    /// Without one, it is taken to be in UTC wherever a zone is needed.
    pub offset: Option<Offset>,
}

impl Moment {
    /// What `value` spells, if it is such a string.
    pub fn read(value: &Value<'_>) -> Option<Moment> {
        const LONGEST: usize = 128;
        // ISO 8601 allows digits alone, but those are far more likely to be a number.
        let text = value.as_str().filter(|text| text.len() <= LONGEST && text.contains(['-', ':', 'T']))?;
        if let Ok(pieces) = Pieces::parse(text) {
            let date = Some(pieces.date()).filter(|date| date.year() > 0)?;
            return Some(Moment { date: Some(date), time: pieces.time(), offset: pieces.to_numeric_offset() });
        }
        let time = text.strip_suffix('Z').unwrap_or(text).parse().ok().filter(|_| text.get(2..3) == Some(":"))?;
        Some(Moment { date: None, time: Some(time), offset: None })
    }

    /// The local time. One that the host has fixed counts as UTC.
    pub fn now(state: &State<'_>) -> Result<Moment> {
        let now = time::now(state)?;
        let zoned = state.settings().now.is_none().then(|| now.to_zoned_datetime(TimeZone::system()).ok()).flatten();
        let offset = zoned.map(|zoned| zoned.offset()).filter(|offset| !offset.is_zero());
        Ok(Moment { date: Some(now.date()), time: Some(now.time()), offset })
    }

    /// A date alone stands for its midnight.
    pub fn date_time(&self) -> Option<DateTime> {
        Some(self.date?.to_datetime(self.time.unwrap_or_default()))
    }

    pub fn offset_seconds(&self) -> i32 {
        self.offset.map_or(0, Offset::seconds)
    }
}
