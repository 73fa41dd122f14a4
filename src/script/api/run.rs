//! The run's clock and its result.

use rhai::plugin::*;

use crate::script::archive_handle::ArchiveHandle;
use crate::script::host::Host;

#[export_module]
pub mod functions {
    /// True until `--time-limit` or Ctrl-C, and so always true with no limit. A script that asks gets 2 s more, or a
    /// twentieth of the limit if that is longer, to end its loop and run its last lines.
    /// ```rhai
    /// let rounds = 0;
    /// while running() && rounds < 3 { rounds += 1; }
    /// assert(rounds == 3);
    /// ```
    #[rhai_fn(volatile)]
    pub fn running(context: NativeCallContext) -> bool {
        Host::of(&context).watch.borrow().is_running()
    }

    /// The seconds left before `--time-limit`, or `()` if there is none.
    /// ```rhai
    /// let seconds = time_left() ?? 10;
    /// assert(seconds > 0);
    /// ```
    #[rhai_fn(volatile)]
    pub fn time_left(context: NativeCallContext) -> Dynamic {
        Host::of(&context).budget().remaining_s().map_or(Dynamic::UNIT, Dynamic::from)
    }

    /// Names the archive that is the script's result, whatever its last value is and however it ends. Call it early:
    /// what is added later counts. After an error the archive is still saved, but the run has failed.
    /// ```rhai
    /// let best = archive();
    /// result(best);
    /// best.add(plan);
    /// ```
    #[rhai_fn(volatile)]
    pub fn result(context: NativeCallContext, front: ArchiveHandle) {
        Host::of(&context).named_result.replace(Some(front));
    }
}
