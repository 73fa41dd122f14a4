//! The larger and the smaller of two numbers that are not NaN.
//!
//! `f64::max` and `f64::min` allow for NaN, which takes several instructions where these take one.

pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

pub fn smaller(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
