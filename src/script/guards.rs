//! The limits that keep one operation of a script from hanging or bringing down the process.

use std::time::{Duration, Instant};

use rhai::{Array, Blob, Dynamic, Engine, ImmutableString, NativeCallContext};

use super::host::Host;
use super::{Fallible, convert};

pub const MAX_CALL_DEPTH: usize = 200;
/// Rhai's own limits on size would make `push` quadratic, so only the functions that take a size are held to this.
pub const MAX_LENGTH: usize = 10_000_000;

/// Runs `work` with as much stack as can be reserved. Rhai copies, prints and drops nested values by recursion, and
/// a script can nest them as deep as its memory allows. Only the pages that get used are real.
pub fn on_deep_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        let mut sizes = (26..=34).rev().filter_map(|bits| 1usize.checked_shl(bits));
        let spawned =
            sizes.find_map(|bytes| std::thread::Builder::new().stack_size(bytes).spawn_scoped(scope, &work).ok());
        spawned.map_or_else(&work, |thread| thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

/// Sets the limits, which would otherwise differ between builds, and replaces the built-in functions that could
/// take all memory or block in a single call.
pub fn install(engine: &mut Engine) {
    engine.set_max_call_levels(MAX_CALL_DEPTH).set_max_expr_depths(256, 256).disable_symbol("eval");
    let length = |value: i64| convert::index(&value.max(0).into(), "the length", 0..=MAX_LENGTH);
    let pad_text = move |text: &mut ImmutableString, wanted: i64, filler: &str| -> Fallible<()> {
        let missing = length(wanted)?.saturating_sub(text.chars().count());
        text.make_mut().extend(filler.chars().cycle().take(missing));
        Ok(())
    };
    engine.register_fn("pad", pad_text);
    engine.register_fn("pad", move |text: &mut ImmutableString, wanted: i64, filler: char| {
        pad_text(text, wanted, &filler.to_string())
    });
    engine.register_fn(
        "pad",
        move |context: NativeCallContext, array: &mut Array, wanted: i64, item: Dynamic| -> Fallible<()> {
            let (host, wanted) = (Host::of(&context), length(wanted)?);
            while array.len() < wanted && !host.watch.borrow().must_halt() {
                array.push(item.clone());
            }
            Ok(())
        },
    );
    engine.register_fn("pad", move |blob: &mut Blob, wanted: i64, byte: i64| {
        length(wanted).map(|wanted| blob.resize(wanted.max(blob.len()), byte as u8))
    });
    engine.register_fn("blob", move |wanted: i64| length(wanted).map(|wanted| vec![0u8; wanted]));
    engine.register_fn("blob", move |wanted: i64, byte: i64| length(wanted).map(|wanted| vec![byte as u8; wanted]));
    let sleep = |context: NativeCallContext, seconds: f64| {
        let (budget, started) = (Host::of(&context).budget(), Instant::now());
        while started.elapsed().as_secs_f64() < seconds && !budget.is_spent() {
            std::thread::sleep(Duration::from_millis(1));
        }
    };
    engine
        .register_fn("sleep", sleep)
        .register_fn("sleep", move |context: NativeCallContext, seconds: i64| sleep(context, seconds as f64));
}
