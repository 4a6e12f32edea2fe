//! Python's `range`.

/// Evenly spaced integers that take no memory.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    /// The first.
    pub start: i64,
    /// Where it ends; this one is left out.
    pub stop: i64,
    /// The distance from one to the next. It is not zero.
    pub step: i64,
}

impl Range {
    /// How many integers it has.
    pub fn length(&self) -> u64 {
        let ahead = if self.step > 0 { self.stop > self.start } else { self.stop < self.start };
        if ahead { self.stop.abs_diff(self.start).div_ceil(self.step.unsigned_abs().max(1)) } else { 0 }
    }

    /// The integer at `index`, if there is one.
    #[inline]
    pub fn get(&self, index: u64) -> Option<i64> {
        let value = i64::try_from(i128::from(self.start) + i128::from(index) * i128::from(self.step)).ok()?;
        (if self.step > 0 { value < self.stop } else { value > self.stop }).then_some(value)
    }

    /// The index of `value`, if it is one of the integers.
    pub fn position(&self, value: i64) -> Option<u64> {
        let index = u64::try_from((i128::from(value) - i128::from(self.start)).checked_div(self.step.into())?).ok()?;
        (self.get(index) == Some(value)).then_some(index)
    }
}
