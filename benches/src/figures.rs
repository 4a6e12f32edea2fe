//! What a run measured.

use std::collections::BTreeMap;

use stencast_peers::job::Contender;

/// The times of one workload or case.
#[derive(Clone)]
pub struct Times {
    /// The workload or case.
    pub name: String,
    /// Nanoseconds a round, for each contender that took part.
    pub nanoseconds: BTreeMap<Contender, f64>,
}

/// The times of one file of cases.
pub struct SetTimes {
    /// The file's name.
    pub name: String,
    /// How many cases were tried.
    pub tried: usize,
    /// The cases that both Stencast and MiniJinja render.
    pub cases: Vec<Times>,
}

impl Times {
    /// The time of the fastest of `contenders`, if any took part.
    pub fn fastest(&self, contenders: &[Contender]) -> Option<f64> {
        contenders.iter().filter_map(|contender| self.nanoseconds.get(contender).copied()).reduce(f64::min)
    }

    /// The fastest time among `dividend` over the fastest among `divisor`.
    pub fn ratio(&self, dividend: &[Contender], divisor: &[Contender]) -> Option<f64> {
        Some(self.fastest(dividend)? / self.fastest(divisor)?)
    }
}

/// The geometric mean of [`Times::ratio`] over the rows that have one.
pub fn mean_ratio(rows: &[Times], dividend: &[Contender], divisor: &[Contender]) -> Option<f64> {
    geometric_mean(rows.iter().filter_map(|row| row.ratio(dividend, divisor)))
}

/// The geometric mean, unless there are no values.
pub fn geometric_mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.fold((0_u32, 0.0), |(count, sum), value| (count + 1, sum + value.ln()));
    (count > 0).then(|| (sum / f64::from(count)).exp())
}

/// `value` to three significant digits, or to a whole number if it has more before the point.
pub fn rounded(value: f64) -> String {
    let decimals = (2.0 - value.log10().floor()).clamp(0.0, 4.0) as usize;
    format!("{value:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use Contender::{MiniJinja, Stencast, Tera};

    #[test]
    fn a_mean_takes_the_faster_peer_and_skips_rows_without_one() {
        let row =
            |times: &[(Contender, f64)]| Times { name: String::new(), nanoseconds: times.iter().copied().collect() };
        let rows = [
            row(&[(Stencast, 1.0), (MiniJinja, 9.0), (Tera, 2.0)]),
            row(&[(Stencast, 2.0), (MiniJinja, 16.0)]),
            row(&[(Stencast, 5.0)]),
        ];
        assert_eq!(mean_ratio(&rows, &[MiniJinja, Tera], &[Stencast]).map(rounded).as_deref(), Some("4.00"));
        assert_eq!(mean_ratio(&rows[2..], &[MiniJinja], &[Stencast]), None);
    }

    #[test]
    fn figures_keep_three_digits() {
        assert_eq!([0.05123, 1.234, 56.78, 1290.4].map(rounded), ["0.0512", "1.23", "56.8", "1290"]);
    }
}
