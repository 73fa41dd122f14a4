//! Indicators on points with any number of criteria. All the points of one call have one length, and are finite.
//! `indicators.rs` has the definitions.

/// The most criteria that are measured: the hypervolume's time grows exponentially with their number.
pub const MAX_CRITERIA: usize = 6;
/// The least number of weights that the R measure averages over.
const R_WEIGHTS: usize = 101;

/// The values of one plan's criteria, all to be minimised.
pub type Vector = Vec<f64>;

/// Weak dominance: whether `own` is at least as good as `rival` in every criterion.
pub fn no_worse(own: &[f64], rival: &[f64]) -> bool {
    own.iter().zip(rival).all(|(own, rival)| own <= rival)
}

/// The distinct points that no other dominates, in lexicographic order.
pub fn non_dominated(mut points: Vec<Vector>) -> Vec<Vector> {
    points.sort_by(|a, b| a.partial_cmp(b).expect("points have no NaN"));
    let mut front: Vec<Vector> = Vec::new();
    for point in points {
        // With two criteria, the latest point kept has the least second one.
        let rivals = if point.len() <= 2 { 1 } else { front.len() };
        if !front.iter().rev().take(rivals).any(|kept| no_worse(kept, &point)) {
            front.push(point);
        }
    }
    front
}

/// The best and the worst value of each criterion.
pub fn ideal_and_nadir(points: &[Vector]) -> (Vector, Vector) {
    let corner = |pick: fn(f64, f64) -> f64| {
        let axes = 0..points.first().map_or(0, Vec::len);
        axes.filter_map(|axis| points.iter().map(|point| point[axis]).reduce(pick)).collect()
    };
    (corner(f64::min), corner(f64::max))
}

pub fn r_measure<P: AsRef<[f64]>>(points: &[P], ideal: &[f64], nadir: &[f64]) -> f64 {
    let scaled = |point: &[f64], axis: usize| match nadir[axis] - ideal[axis] {
        range if range > 0.0 => (point[axis] - ideal[axis]) / range,
        _ => 0.0,
    };
    let tchebycheff = |weights: &Vector| {
        least(points, |point| greatest(weights.iter().enumerate().map(|(axis, weight)| weight * scaled(point, axis))))
    };
    let weights = even_weights(ideal.len());
    1.0 - weights.iter().map(tchebycheff).sum::<f64>() / weights.len() as f64
}

/// The coarsest even lattice of weights that sum to 1 and number at least [`R_WEIGHTS`].
fn even_weights(criteria: usize) -> Vec<Vector> {
    let lattice = |steps: usize| {
        let mut all: Vec<Vec<usize>> = vec![Vec::new()];
        for _ in 1..criteria {
            let extended = |taken: Vec<usize>| {
                (0..=steps - taken.iter().sum::<usize>()).map(move |next| [&taken[..], &[next]].concat())
            };
            all = all.into_iter().flat_map(extended).collect();
        }
        let weights = |taken: Vec<usize>| {
            let mut weights: Vector = taken.into_iter().map(|count| count as f64 / steps as f64).collect();
            weights.push((1.0 - weights.iter().sum::<f64>()).max(0.0));
            weights
        };
        all.into_iter().map(weights).collect::<Vec<Vector>>()
    };
    let fewest_steps = if criteria == 2 { R_WEIGHTS - 1 } else { 1 };
    (fewest_steps..R_WEIGHTS).map(lattice).find(|weights| weights.len() >= R_WEIGHTS).unwrap_or_else(|| lattice(1))
}

pub fn epsilon_additive<P: AsRef<[f64]>>(points: &[P], reference: &[P]) -> f64 {
    greatest(shortfalls(points, reference, |own, target| own - target))
}

pub fn epsilon_multiplicative<P: AsRef<[f64]>>(points: &[P], reference: &[P]) -> f64 {
    greatest(shortfalls(points, reference, |own, target| own / target))
}

pub fn mean_gap_pct<P: AsRef<[f64]>>(points: &[P], reference: &[P]) -> f64 {
    shortfalls(points, reference, |own, target| 100.0 * (own / target - 1.0)).sum::<f64>() / reference.len() as f64
}

pub fn igd_plus<P: AsRef<[f64]>>(points: &[P], reference: &[P]) -> f64 {
    let distance = |target: &P| {
        let excess = |(own, target): (&f64, &f64)| (own - target).max(0.0);
        least(points, |point| point.iter().zip(target.as_ref()).map(excess).reduce(f64::hypot).unwrap_or(0.0))
    };
    reference.iter().map(distance).sum::<f64>() / reference.len() as f64
}

/// How one front's points stand against another front, as shares that sum to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Outperformance {
    /// Dominate a point of the other, and are neither dominated nor matched.
    pub dominate: f64,
    /// Are dominated by a point of the other.
    pub dominated: f64,
    /// Are points of the other too.
    pub equal: f64,
    /// None of these.
    pub incomparable: f64,
}

pub fn outperformance<P: AsRef<[f64]> + PartialEq>(points: &[P], other: &[P]) -> Outperformance {
    let (mut dominate, mut dominated, mut equal, mut incomparable) = (0usize, 0, 0, 0);
    for point in points {
        if other.iter().any(|rival| rival != point && no_worse(rival.as_ref(), point.as_ref())) {
            dominated += 1;
        } else if other.contains(point) {
            equal += 1;
        } else if other.iter().any(|rival| no_worse(point.as_ref(), rival.as_ref())) {
            dominate += 1;
        } else {
            incomparable += 1;
        }
    }
    let [dominate, dominated, equal, incomparable] =
        [dominate, dominated, equal, incomparable].map(|count| count as f64 / points.len().max(1) as f64);
    Outperformance { dominate, dominated, equal, incomparable }
}

fn least<P: AsRef<[f64]>>(points: &[P], value: impl Fn(&[f64]) -> f64) -> f64 {
    points.iter().map(|point| value(point.as_ref())).fold(f64::INFINITY, f64::min)
}

fn greatest(values: impl Iterator<Item = f64>) -> f64 {
    values.fold(f64::NEG_INFINITY, f64::max)
}

/// For each reference point, the least that any point falls short of it on its worst criterion.
fn shortfalls<P: AsRef<[f64]>>(
    points: &[P],
    reference: &[P],
    measure: impl Fn(f64, f64) -> f64,
) -> impl Iterator<Item = f64> {
    reference.iter().map(move |target| {
        least(points, |point| greatest(point.iter().zip(target.as_ref()).map(|(&own, &target)| measure(own, target))))
    })
}
