//! Arithmetic on several legs at once.

use std::array::from_fn;

/// One number for each leg of a block. A mask has all the bits of a lane set, or none.
pub type Lanes = wide::f32x4;

/// The number of legs in a block.
pub const LANES: usize = 4;

pub fn splat(value: f64) -> Lanes {
    Lanes::splat(value as f32)
}

#[inline(always)]
pub fn lanes_of(value_in: impl FnMut(usize) -> f32) -> Lanes {
    Lanes::from(from_fn::<f32, LANES, _>(value_in))
}

/// The value of one lane, in all of them.
#[inline(always)]
pub fn spread(values: Lanes, lane: usize) -> Lanes {
    Lanes::splat(values.as_array()[lane % LANES])
}

/// `if_set` in the lanes of `mask`, and `if_clear` in the others. The crate's own `select` is not always inlined.
#[inline(always)]
pub fn select(mask: Lanes, if_set: Lanes, if_clear: Lanes) -> Lanes {
    if_clear ^ ((if_set ^ if_clear) & mask)
}

/// All lanes joined into one value, which stands in each of them. The order is the same on every machine.
#[inline(always)]
pub fn across(values: Lanes, join: impl Fn(Lanes, Lanes) -> Lanes) -> Lanes {
    let with_partner =
        |values: Lanes, distance: usize| join(values, lanes_of(|lane| values.as_array()[lane ^ distance]));
    with_partner(with_partner(values, 1), 2)
}

/// Each lane joined with all before it, by a `join` for which a value joined with itself stays as it is.
#[inline(always)]
pub fn from_first(values: Lanes, join: impl Fn(Lanes, Lanes) -> Lanes) -> Lanes {
    let with_earlier = |values: Lanes, distance: usize| {
        join(values, lanes_of(|lane| values.as_array()[lane.saturating_sub(distance)]))
    };
    with_earlier(with_earlier(values, 1), 2)
}

/// Each lane joined with all after it, by a `join` like that of [`from_first`].
#[inline(always)]
pub fn to_last(values: Lanes, join: impl Fn(Lanes, Lanes) -> Lanes) -> Lanes {
    let with_later = |values: Lanes, distance: usize| {
        join(values, lanes_of(|lane| values.as_array()[(lane + distance).min(LANES - 1)]))
    };
    with_later(with_later(values, 1), 2)
}

/// For each lane, `total` and all the `values` before that lane. Then `total` takes in all the values.
#[inline(always)]
pub fn sums_before(values: Lanes, total: &mut Lanes) -> Lanes {
    let shifted = |values: Lanes, distance: usize| {
        lanes_of(|lane| lane.checked_sub(distance).map_or(0.0, |earlier| values.as_array()[earlier]))
    };
    let before = shifted(values, 1);
    let before = before + shifted(before, 1);
    let before = before + shifted(before, 2) + *total;
    *total = spread(before + values, LANES - 1);
    before
}
