//! Finding the cruising pace, or the price, at which a limit is just kept.

const MOST_STEPS: usize = 80;

/// The pace nearest to `breaks` at which the monotone `excess` is at most 0, to within `tolerance` of the excess;
/// `keeps` itself if there is none. This is false position with the Illinois rule, which ends in a few steps on the
/// piecewise linear functions that schedules give.
pub fn last_pace_within(mut keeps: f64, mut breaks: f64, tolerance: f64, mut excess: impl FnMut(f64) -> f64) -> f64 {
    // Aiming at the middle of the tolerance lets a step that lands on its mark end the search.
    let mut miss = |pace: f64| excess(pace) + tolerance / 2.0;
    let (mut below, mut above) = (miss(keeps), miss(breaks));
    if above <= tolerance / 2.0 {
        return breaks;
    }
    if below >= -tolerance / 2.0 {
        return keeps;
    }
    let mut last_was_kept = None;
    for _ in 0..MOST_STEPS {
        let pace = keeps + (breaks - keeps) * below / (below - above);
        let value = miss(pace);
        if value.abs() <= tolerance / 2.0 {
            return pace;
        }
        let is_kept = value < 0.0;
        let damping = if last_was_kept == Some(is_kept) { 0.5 } else { 1.0 };
        if is_kept {
            (keeps, below, above) = (pace, value, above * damping);
        } else {
            (breaks, above, below) = (pace, value, below * damping);
        }
        last_was_kept = Some(is_kept);
    }
    keeps
}

/// The two sides of a jump are tried this share of the greatest knot away from it.
const JUMP_WIDTH: f64 = 1e-11;

/// What the prices on the two sides of a root lead to.
pub struct Bracket<T> {
    /// This keeps the limit, if any price does.
    pub within: T,
    /// Where the excess jumps past 0, this is the other side, and its share in the blend that just keeps the limit.
    pub beyond: Option<(T, f64)>,
    pub lower_price: f64,
}

impl<T> Bracket<T> {
    pub fn at(within: T) -> Self {
        Self { within, beyond: None, lower_price: 0.0 }
    }

    /// A figure of the blend.
    pub fn blend(&mut self, mut figure: impl FnMut(&mut T) -> f64) -> f64 {
        let within = figure(&mut self.within);
        self.beyond.as_mut().map_or(within, |(beyond, share)| within + *share * (figure(beyond) - within))
    }
}

/// The least price of a range at which the falling excess is at most 0, to within `tolerance`; the greatest if there is none.
/// `try_price` gives the excess, and what the price leads to. The excess is likely to jump or bend at the `knots`.
pub fn least_price_within<T>(
    [least, greatest]: [f64; 2],
    knots: impl IntoIterator<Item = f64>,
    tolerance: f64,
    try_price: impl FnMut(f64) -> (f64, T),
) -> Bracket<T> {
    let mut trials = Trials { try_price, beyond: None, within: None };
    if trials.excess_at(least) > 0.0 {
        let knots: Vec<f64> = knots.into_iter().collect();
        let width = JUMP_WIDTH * knots.iter().copied().filter(|&knot| knot <= greatest).fold(0.0, f64::max);
        let sides = knots.iter().flat_map(|knot| [knot - width, knot + width]);
        let mut sides: Vec<f64> = sides.filter(|&price| least < price && price < greatest).chain([greatest]).collect();
        sides.sort_by(f64::total_cmp);
        let first_within = sides.partition_point(|&price| trials.excess_at(price) > 0.0);
        let breaks = first_within.checked_sub(1).map_or(least, |before| sides[before]);
        if let Some(&keeps) = sides.get(first_within).filter(|&&keeps| keeps - breaks > 2.5 * width) {
            last_pace_within(keeps, breaks, tolerance, |price| trials.excess_at(price));
        }
    }
    match (trials.beyond, trials.within) {
        (Some(beyond), Some(within)) if within.excess < -tolerance => {
            let share = within.excess / (within.excess - beyond.excess);
            Bracket { within: within.result, beyond: Some((beyond.result, share)), lower_price: beyond.price }
        }
        (_, Some(only)) | (Some(only), None) => Bracket { lower_price: only.price, ..Bracket::at(only.result) },
        (None, None) => unreachable!("the least price was tried"),
    }
}

struct Trial<T> {
    price: f64,
    excess: f64,
    result: T,
}

/// The trials that are nearest to the root, on either side.
struct Trials<T, F> {
    try_price: F,
    beyond: Option<Trial<T>>,
    within: Option<Trial<T>>,
}

impl<T, F: FnMut(f64) -> (f64, T)> Trials<T, F> {
    fn excess_at(&mut self, price: f64) -> f64 {
        if let Some(known) = self.beyond.iter().chain(&self.within).find(|trial| trial.price == price) {
            return known.excess;
        }
        let (excess, result) = (self.try_price)(price);
        *if excess > 0.0 { &mut self.beyond } else { &mut self.within } = Some(Trial { price, excess, result });
        excess
    }
}
