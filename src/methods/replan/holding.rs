//! What must stay of an earlier plan.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Holding {
    /// Whether every order stays on its truck.
    pub keeps_trucks: bool,
    /// What has begun before this time stays as it was.
    pub now_s: Option<f64>,
}
