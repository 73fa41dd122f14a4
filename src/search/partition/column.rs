//! The variables of set partitioning.

/// A route to choose or leave.
#[derive(Clone, Copy, Debug)]
pub struct Column<'a> {
    pub id: usize,
    /// The rows of its customers. The slack of a limit is not a route, and has none.
    pub customers: &'a [usize],
    /// The row of the limit that it counts towards, if its truck type has one.
    pub limit_row: Option<usize>,
    pub cost: f64,
}
