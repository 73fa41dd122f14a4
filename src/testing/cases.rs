//! Running a property on each random day, and counting the cases that it really ran.

use std::collections::BTreeMap;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::random_day::RandomDay;

const DEFAULT_DAYS: u64 = 500;

#[derive(Default)]
pub struct Cases {
    days: u64,
    counts: BTreeMap<String, u64>,
}

impl Cases {
    /// Fails with the seed of each day on which `property` panics.
    pub fn on_random_days(property: impl FnMut(&mut RandomDay, &mut Self)) -> Self {
        Self::on_days_of(RandomDay::new, property)
    }

    pub fn on_days_of(generator: fn(u64) -> RandomDay, mut property: impl FnMut(&mut RandomDay, &mut Self)) -> Self {
        let (mut cases, mut failed) = (Self::default(), Vec::new());
        for seed in seeds() {
            cases.days += 1;
            if catch_unwind(AssertUnwindSafe(|| property(&mut generator(seed), &mut cases))).is_err() {
                eprintln!("That was on day {seed}.");
                failed.push(seed);
            }
        }
        println!("{} days: {:?}", cases.days, cases.counts);
        assert!(failed.is_empty(), "it fails on the days {failed:?}");
        cases
    }

    pub fn count(&mut self, kind: &str) {
        *self.counts.entry(kind.into()).or_default() += 1;
    }

    /// A property shows little unless its cases are common. A run of a few days, to repeat a failure, is exempt.
    #[track_caller]
    pub fn require_per_100_days(&self, kind: &str, least: u64) {
        let count = self.counts.get(kind).copied().unwrap_or(0);
        assert!(self.days < DEFAULT_DAYS || 100 * count >= least * self.days, "only {count} cases of: {kind}");
    }
}

fn seeds() -> Range<u64> {
    let Ok(days) = std::env::var("GREENFRONT_RANDOM_DAYS") else { return 0..DEFAULT_DAYS };
    let (first, end) = days.split_once("..").unwrap_or(("0", &days));
    let number = |text: &str| text.parse().expect("GREENFRONT_RANDOM_DAYS is a count, or a range such as 7..8");
    number(first)..number(end)
}
