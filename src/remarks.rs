//! What there is to say about input that could be used.

#[derive(Clone, Debug, Default)]
pub struct Remarks {
    /// Plain assumptions.
    pub notes: Vec<String>,
    /// Reasons to think that the input may have been misread. `--quiet` keeps them.
    pub warnings: Vec<String>,
}
