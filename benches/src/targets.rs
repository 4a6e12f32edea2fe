//! The ratios that Stencast aims for, held against a run.

use stencast_peers::job::Contender::{self, *};

use crate::figures::{SetTimes, Times, geometric_mean, mean_ratio};

/// The engines that load templates at run time, as Stencast does.
pub const RUN_TIME_PEERS: &[Contender] = &[MiniJinja, Tera];

/// Which side of a figure is good enough.
#[derive(Clone, Copy)]
pub enum Bound {
    /// This or more.
    AtLeast(f64),
    /// This or less.
    AtMost(f64),
}

/// A target and the figure that a run reached.
pub struct Target {
    /// What is measured.
    pub measure: String,
    /// The aim.
    pub bound: Bound,
    /// The figure reached.
    pub reached: f64,
}

impl Target {
    /// Whether the figure is within the bound.
    pub fn is_met(&self) -> bool {
        match self.bound {
            Bound::AtLeast(least) => self.reached >= least,
            Bound::AtMost(most) => self.reached <= most,
        }
    }
}

/// The throughput of two threads over that of one. Each of the two does as many rounds as the one does alone.
pub fn thread_scaling(workload: &Times) -> Option<f64> {
    Some(2.0 * workload.ratio(&[StencastOneThread], &[StencastTwoThreads])?)
}

/// Every target for which the run has a figure.
pub fn targets(workloads: &[Times], sets: &[SetTimes]) -> Vec<Target> {
    use Bound::{AtLeast, AtMost};
    let mut targets = Vec::new();
    let mut add = |measure: &str, bound, reached: Option<f64>| {
        targets.extend(reached.map(|reached| Target { measure: measure.to_owned(), bound, reached }));
    };
    let mean = |dividend, divisor| mean_ratio(workloads, dividend, divisor);
    let speed_ups = workloads.iter().filter_map(|workload| workload.ratio(RUN_TIME_PEERS, &[Stencast]));
    add("speed over the faster of MiniJinja and Tera, worst workload", AtLeast(5.0), speed_ups.reduce(f64::min));
    add("speed over the faster of MiniJinja and Tera, mean", AtLeast(8.0), mean(RUN_TIME_PEERS, &[Stencast]));
    add("time over Askama's, through serde, mean", AtMost(1.5), mean(&[Stencast], &[Askama]));
    add("time over Askama's, through the derive, mean", AtMost(1.0), mean(&[StencastInPlace], &[Askama]));
    add("loading time over MiniJinja's, mean", AtMost(2.0), mean(&[StencastLoad], &[MiniJinjaLoad]));
    let scaling = geometric_mean(workloads.iter().filter_map(thread_scaling));
    add("throughput of two threads over one, mean", AtLeast(1.8), scaling);
    add("time of `table` in Django over that in Jinja", AtMost(1.5), mean(&[StencastDjango], &[Stencast]));
    for SetTimes { name, cases, .. } in sets {
        let speed_up = mean_ratio(cases, &[MiniJinja], &[Stencast]);
        add(&format!("speed over MiniJinja on the `{name}` cases, mean"), AtLeast(4.0), speed_up);
        let loading = mean_ratio(cases, &[StencastLoad], &[MiniJinjaLoad]);
        add(&format!("loading time over MiniJinja's on the `{name}` cases, mean"), AtMost(2.0), loading);
    }
    targets
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_target_is_judged_on_its_own_side() {
        let nanoseconds = [(Stencast, 10.0), (MiniJinja, 90.0), (Tera, 60.0), (Askama, 5.0)].into();
        let targets = targets(&[Times { name: "page".into(), nanoseconds }], &[]);
        let verdicts: Vec<_> = targets.iter().map(|target| (target.reached.round(), target.is_met())).collect();
        assert_eq!(verdicts, [(6.0, true), (6.0, false), (2.0, false)]);
    }
}
