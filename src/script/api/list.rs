//! Sorting and summing arrays. Rhai's own `sort`, `order` and `dedup` swallow the errors of their callbacks and ignore
//! a result that is a float, so these take their place.

use rhai::plugin::*;
use rhai::{Array, FnPtr};

use crate::pareto::statistics::standard_deviation;
use crate::report::table::counted;
use crate::script::{Fallible, convert};

fn call<const N: usize>(context: &NativeCallContext, function: &FnPtr, items: [&Dynamic; N]) -> Fallible<Dynamic> {
    function.call_raw(context, None, items.map(Dynamic::clone)).map_err(|error| match &*error {
        EvalAltResult::ErrorFunctionNotFound(name, _)
            if function.is_anonymous() && name.starts_with(function.fn_name()) =>
        {
            format!("`{}` takes a function of {}", context.fn_name(), counted(N, "argument")).into()
        }
        _ => error,
    })
}

/// Each entry's key and place.
fn keys(context: &NativeCallContext, list: &Array, key: &FnPtr) -> Fallible<Vec<(f64, usize)>> {
    // Adding zero turns −0 into 0, so that the two tie.
    let keyed = |(place, item)| Ok((convert::number(&call(context, key, [item])?, "a key")? + 0.0, place));
    list.iter().enumerate().map(keyed).collect()
}

/// Each entry as its own key, and its place.
fn own_keys(list: &Array) -> Fallible<Vec<(f64, usize)>> {
    list.iter()
        .enumerate()
        .map(|(place, item)| Ok((convert::number(item, "each entry of the list")? + 0.0, place)))
        .collect()
}

/// The first entry whose key, times `sign`, is least.
fn extreme(context: &NativeCallContext, list: &Array, keys: Vec<(f64, usize)>, sign: f64) -> Fallible<Dynamic> {
    let least = keys.into_iter().min_by(|a, b| (sign * a.0).total_cmp(&(sign * b.0)));
    let (_, place) = least.ok_or_else(|| format!("an empty list has no `{}`", context.fn_name()))?;
    Ok(list[place].clone())
}

/// A stable merge sort. The standard one cannot pass an error on, and may panic if the order contradicts itself.
fn merge_sort<'a>(
    items: &'a [Dynamic],
    precedes: &impl Fn(&Dynamic, &Dynamic) -> Fallible<bool>,
) -> Fallible<Vec<&'a Dynamic>> {
    if items.len() <= 1 {
        return Ok(items.iter().collect());
    }
    let (left, right) = items.split_at(items.len() / 2);
    let mut left = merge_sort(left, precedes)?.into_iter().peekable();
    let mut right = merge_sort(right, precedes)?.into_iter().peekable();
    let mut merged = Vec::with_capacity(items.len());
    while let (Some(earlier), Some(later)) = (left.peek(), right.peek()) {
        merged.extend(if precedes(later, earlier)? { right.next() } else { left.next() });
    }
    merged.extend(left.chain(right));
    Ok(merged)
}

fn drop_repeats(list: &mut Array, are_same: impl Fn(&Dynamic, &Dynamic) -> Fallible<Dynamic>) -> Fallible<()> {
    let mut kept = Array::new();
    for item in list.iter() {
        let verdict = kept.last().map_or(Ok(Dynamic::FALSE), |last| are_same(last, item))?;
        if !convert::cast::<bool>(&verdict, "the result of the comparison", "true or false")? {
            kept.push(item.clone());
        }
    }
    *list = kept;
    Ok(())
}

fn float_sum(list: &Array) -> Fallible<f64> {
    let mut sum = 0.0;
    for item in list {
        sum += convert::number(item, "each entry of the list")?;
    }
    if sum.is_finite() { Ok(sum) } else { Err("the sum is too large".into()) }
}

#[export_module]
pub mod functions {
    /// Sorts in place. The comparator gives a negative number, or `true`, if its first argument comes first. Ties keep
    /// their order. Numbers and text need no comparator. `sort` and `sort_by` are the same.
    /// ```rhai
    /// let plans = front.solutions;
    /// plans.sort(|a, b| a.driver_cost - b.driver_cost);
    /// assert(plans[0].driver_cost < plans[1].driver_cost);
    /// ```
    #[rhai_fn(name = "sort", name = "sort_by", return_raw)]
    pub fn sort(context: NativeCallContext, list: &mut Array, comparator: FnPtr) -> Fallible<()> {
        *list = order(context, list, comparator)?;
        Ok(())
    }

    /// A sorted copy, with a comparator as for `sort`. `order` and `order_by` are the same.
    /// ```rhai
    /// assert([0.5, 0.75, 0.25].order(|a, b| b - a) == [0.75, 0.5, 0.25]);
    /// ```
    #[rhai_fn(name = "order", name = "order_by", pure, return_raw)]
    pub fn order(context: NativeCallContext, list: &mut Array, comparator: FnPtr) -> Fallible<Array> {
        let precedes = |a: &Dynamic, b: &Dynamic| {
            let verdict = call(&context, &comparator, [a, b])?;
            let is_negative = || convert::number(&verdict, "a comparator's result").map(|number| number < 0.0);
            verdict.as_bool().or_else(|_| is_negative())
        };
        Ok(merge_sort(list, &precedes)?.into_iter().cloned().collect())
    }

    /// Sorts in place, from the least key to the greatest. Ties keep their order. The key, a number, is found once for
    /// each entry.
    /// ```rhai
    /// let plans = front.solutions;
    /// plans.sort_by_key(|s| -s.co2_kg);
    /// assert(plans[0].co2_kg > plans[1].co2_kg);
    /// ```
    #[rhai_fn(return_raw)]
    pub fn sort_by_key(context: NativeCallContext, list: &mut Array, key: FnPtr) -> Fallible<()> {
        let mut keys = keys(&context, list, &key)?;
        keys.sort_by(|a, b| a.0.total_cmp(&b.0));
        *list = keys.into_iter().map(|(_, place)| list[place].take()).collect();
        Ok(())
    }

    /// The first entry with the least key, which is a number. Throws if the list is empty.
    /// ```rhai
    /// assert(front.solutions.min_by(|s| s.fuel_cost) == front.solutions[0]);
    /// ```
    #[rhai_fn(pure, return_raw)]
    pub fn min_by(context: NativeCallContext, list: &mut Array, key: FnPtr) -> Fallible<Dynamic> {
        extreme(&context, list, keys(&context, list, &key)?, 1.0)
    }

    /// The first entry with the greatest key, which is a number. Throws if the list is empty.
    /// ```rhai
    /// assert(plan.routes.max_by(|r| r.load_kg).load_kg >= route.load_kg);
    /// ```
    #[rhai_fn(pure, return_raw)]
    pub fn max_by(context: NativeCallContext, list: &mut Array, key: FnPtr) -> Fallible<Dynamic> {
        extreme(&context, list, keys(&context, list, &key)?, -1.0)
    }

    /// The least of its numbers. Throws if the list is empty.
    /// ```rhai
    /// assert([3, 1.5, 2].min() == 1.5);
    /// ```
    #[rhai_fn(pure, return_raw)]
    pub fn min(context: NativeCallContext, list: &mut Array) -> Fallible<Dynamic> {
        extreme(&context, list, own_keys(list)?, 1.0)
    }

    /// The greatest of its numbers. Throws if the list is empty.
    /// ```rhai
    /// assert([3, 1.5, 2].max() == 3);
    /// ```
    #[rhai_fn(pure, return_raw)]
    pub fn max(context: NativeCallContext, list: &mut Array) -> Fallible<Dynamic> {
        extreme(&context, list, own_keys(list)?, -1.0)
    }

    /// The sample standard deviation of its numbers, which divides by one less than their count. It is 0 for one number.
    /// Throws if the list is empty.
    /// ```rhai
    /// assert([1, 3, 5].std() == 2);
    /// ```
    #[rhai_fn(name = "std", pure, return_raw)]
    pub fn deviation(list: &mut Array) -> Fallible<f64> {
        let numbers: Vec<f64> = own_keys(list)?.into_iter().map(|(number, _)| number).collect();
        let deviation = Some(standard_deviation(&numbers)).filter(|deviation| deviation.is_finite());
        Ok(deviation.ok_or("a list that is empty, or whose numbers are too large, has no standard deviation")?)
    }

    /// The sum of its numbers, which is a whole number if they all are.
    /// ```rhai
    /// assert([1, 2, 3].sum() == 6 && [1, 0.5].sum() == 1.5 && [].sum() == 0);
    /// ```
    #[rhai_fn(pure, return_raw)]
    pub fn sum(list: &mut Array) -> Fallible<Dynamic> {
        match list.iter().try_fold(0_i64, |sum, item| sum.checked_add(item.as_int().ok()?)) {
            Some(whole) => Ok(whole.into()),
            None => float_sum(list).map(Dynamic::from),
        }
    }

    /// The mean of its numbers. Throws if the list is empty.
    /// ```rhai
    /// assert([1, 2].mean() == 1.5);
    /// ```
    #[rhai_fn(pure, return_raw)]
    pub fn mean(list: &mut Array) -> Fallible<f64> {
        if list.is_empty() {
            return Err("an empty list has no mean".into());
        }
        Ok(float_sum(list)? / list.len() as f64)
    }

    #[rhai_fn(return_raw)]
    pub fn dedup(context: NativeCallContext, list: &mut Array) -> Fallible<()> {
        drop_repeats(list, |a, b| context.call_native_fn("==", (a.clone(), b.clone())))
    }

    /// Drops each entry that equals the one before it, by `==` or by a function of the two.
    /// ```rhai
    /// let plans = front.solutions;
    /// plans.dedup(|a, b| a.routes.len() == b.routes.len());
    /// assert(plans.len() == 1);
    /// ```
    #[rhai_fn(name = "dedup", return_raw)]
    pub fn dedup_by(context: NativeCallContext, list: &mut Array, are_same: FnPtr) -> Fallible<()> {
        drop_repeats(list, |a, b| call(&context, &are_same, [a, b]))
    }
}
