//! The last guard: no plan is saved, shown or returned unless it passes the check.
//!
//! A solution remembers its verdict, so the guard can stand at every way out and still drive each plan only once.

use super::plan::check_plan;
use crate::error::{Error, Result, warn};
use crate::model::Solution;

impl Solution {
    fn fault(&self) -> Option<&str> {
        self.remembered_fault(|| {
            let unserved = if self.instance().fleet().lists_unserved { self.unserved() } else { Vec::new() };
            check_plan(self.instance(), &self.into(), &unserved).err()
        })
    }

    /// The guard for a plan that is the only result. One that fails becomes an error.
    pub(crate) fn checked(self) -> Result<Self> {
        match self.fault() {
            Some(fault) => Err(failure(fault)),
            None => Ok(self),
        }
    }

    /// The guard for a plan among others. The caller withholds one that fails, and this tells the user so.
    pub(crate) fn passes_guard(&self) -> bool {
        let Some(fault) = self.fault() else { return true };
        if self.instance().withheld().record() {
            let consequence =
                "\n  Every plan that fails is withheld. The others are valid, but better ones may be missing.";
            warn(&failure(fault).followed_by(consequence).to_string());
        }
        false
    }
}

fn failure(fault: &str) -> Error {
    // The fault may quote the user's names, which must not reach a terminal as control codes.
    let fault = fault.replace(char::is_control, " ");
    Error::internal(format!("INTERNAL FAULT: greenfront made a plan that fails its own check: {fault}"))
}
