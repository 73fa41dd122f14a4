//! The errors that scripts see.

/// What a function that scripts call returns.
pub type Fallible<T> = Result<T, Box<rhai::EvalAltResult>>;

impl From<crate::error::Error> for Box<rhai::EvalAltResult> {
    fn from(error: crate::error::Error) -> Self {
        error.to_string().into()
    }
}
