//! What must stay of an earlier plan.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Holding {
    /// Whether every order stays on its truck.
    pub keeps_trucks: bool,
    /// What has begun before this time stays as it was.
    pub now_s: Option<f64>,
}

impl Holding {
    pub fn holds_anything(self) -> bool {
        self.keeps_trucks || self.now_s.is_some()
    }
}
