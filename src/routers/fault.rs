//! Why a request brought no answer.

use crate::error::Error;

/// The kinds differ in what the caller can do next.
pub enum Fault {
    /// A smaller request may succeed.
    TooBig(Error),
    /// The router has no road for one of the places.
    NoRoad(Error),
    /// Two of the places are further apart than the server allows.
    TooFar(Error),
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

impl Fault {
    pub fn into_error(self) -> Error {
        let (Self::TooBig(error) | Self::NoRoad(error) | Self::TooFar(error) | Self::Other(error)) = self;
        error
    }
}
