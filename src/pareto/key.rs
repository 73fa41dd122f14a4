//! Criteria vectors of any length. A shorter one is compared as if its last entry were repeated.
//!
//! Padding shifts with zeros repeats the last entry of their Lorenz vector, so plans with different numbers of
//! trucks compare without being padded.

/// Sums of the same shifts in another order differ by less than this share, and must tie.
const ROUNDING: f64 = 1e-13;

#[derive(Clone, Debug, PartialEq)]
pub struct Key(Vec<f64>);

impl Key {
    /// `values` is not empty.
    pub fn new(mut values: Vec<f64>) -> Self {
        while matches!(values[..], [.., before, last] if before == last) {
            values.pop();
        }
        values.shrink_to_fit();
        Self(values)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn get(&self, criterion: usize) -> f64 {
        self.0[criterion.min(self.0.len() - 1)]
    }

    /// Weak dominance: whether this is no worse than `other` in every criterion.
    pub fn covers(&self, other: &Self) -> bool {
        let no_worse = |own: f64, rival: f64| own <= rival + ROUNDING * rival.abs();
        let shared = self.len().min(other.len());
        self.0.iter().zip(&other.0).all(|(&own, &rival)| no_worse(own, rival))
            && (shared..self.len().max(other.len()))
                .all(|criterion| no_worse(self.get(criterion), other.get(criterion)))
    }

    /// Replaces each criterion by `pick` of it and the other key's.
    pub fn merge(&mut self, other: &Self, pick: fn(f64, f64) -> f64) {
        self.0.resize(self.len().max(other.len()), self.get(usize::MAX));
        for (criterion, value) in self.0.iter_mut().enumerate() {
            *value = pick(*value, other.get(criterion));
        }
    }
}
