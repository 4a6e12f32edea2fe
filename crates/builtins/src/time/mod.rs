//! The clock that templates read.

mod strftime;

use jiff::ZonedDateTime;
use jiff::civil::DateTime;
use stencast_vm::{Error, Result, State};

pub use strftime::strftime;

/// The local time: the one that the host fixed for this render, or else the clock's.
pub fn now(state: &State<'_>) -> Result<DateTime> {
    let Some(fixed) = state.settings().now else { return Ok(ZonedDateTime::now().datetime()) };
    fixed.parse().map_err(|cause: jiff::Error| {
        Error::runtime(format!("the setting `now` is `{fixed}`, which is not a local time such as 2025-01-15T12:00:00"))
            .with_cause(cause)
    })
}
