//! One engine with its variables, and the evaluation of a script on it.

use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::Instant;

use rhai::{AST, Dynamic, Engine, EvalAltResult, Map, OptimizationLevel, Scope};
use serde_json::Value;

use super::archive_handle::ArchiveHandle;
use super::host::{Host, Setup, Surroundings};
use super::resolver::Resolver;
use super::watch::{Halt, MAX_MEMORY_BYTES, Watch};
use super::{Fallible, Script, api, diagnostics, guards, lost_writes, unread_arguments};
use crate::error::{Error, Result};
use crate::methods::Front;
use crate::search::{Budget, StopReason};

/// What a script came to.
pub enum Outcome {
    /// The archive that it named or ended with, or the only one that it had when it was stopped.
    Front(Box<Front>),
    /// It was stopped before it named its result, and this is the last of several archives that it changed.
    Guess(Box<Front>),
    /// It failed after it had named its result.
    Failure(Box<Front>, Error),
    /// Any other last value, as text; empty for none.
    Other(String),
}

impl Outcome {
    /// The front, if it can stand as the script's result where nobody reads the warnings.
    pub fn into_sure_front(self, script: &Script) -> Result<Front> {
        let label = &script.label;
        match self {
            Self::Front(front) => Ok(*front),
            Self::Failure(_, error) => Err(error),
            Self::Guess(_) => {
                Err(Error::input(format!("{label} was stopped before it said which archive is its result"))
                    .remedy("call `result(front)` early in the script, or loop `while running()`"))
            }
            Self::Other(_) => Err(Error::input(format!("the last value of {label} is not an archive"))
                .remedy("end the script with the archive's name, or call `result(front)`")),
        }
    }
}

pub struct Runner {
    pub(super) engine: Rc<Engine>,
    pub(super) host: Rc<Host>,
    pub(super) scope: Scope<'static>,
}

impl Runner {
    pub fn new(setup: Setup, surroundings: Rc<dyn Surroundings>) -> Self {
        Self::extended(setup, surroundings, &|_| ())
    }

    /// `extend` has the last word on the engine.
    pub fn extended(setup: Setup, surroundings: Rc<dyn Surroundings>, extend: &dyn Fn(&mut Engine)) -> Self {
        let mut scope = Scope::new();
        let argument =
            |(key, value): (&String, &Value)| (key.into(), rhai::serde::to_dynamic(value).unwrap_or_default());
        scope.push("args", setup.arguments.iter().map(argument).collect::<Map>());
        if let Some(instance) = &setup.instance {
            scope.push("instance", instance.clone());
        }
        let mut made_host = None;
        let engine = Rc::new_cyclic(|engine| {
            let mut engine = build_engine(made_host.insert(Rc::new(Host::new(engine.clone(), setup, surroundings))));
            extend(&mut engine);
            engine
        });
        Self { engine, host: made_host.expect("it was made with the engine"), scope }
    }

    pub fn run(&mut self, script: &Script, budget: &Budget) -> Result<Outcome> {
        self.host.script_name.replace(script.name());
        self.host.imports.borrow_mut().loading = vec![script.label.clone()];
        let ast = self.compile(&script.label, "", &script.text)?;
        let arguments = &self.host.setup.arguments;
        let mistyped =
            arguments.iter().filter_map(|(key, value)| unread_arguments::doubt_on_text(key, value, &script.text));
        for warning in unread_arguments::warnings(&ast, arguments.keys()).into_iter().chain(mistyped) {
            self.host.surroundings.warning(&warning);
        }
        let ending = self.evaluate(&script.label, &ast, budget);
        self.conclude(&script.label, ending)
    }

    fn conclude(&self, label: &str, ending: Result<Dynamic>) -> Result<Outcome> {
        let host = &self.host;
        let front_of =
            |archive: ArchiveHandle| archive.to_front(host).map(Box::new).map_err(|error| self.explain(label, &error));
        let was_stopped = host.watch.borrow().halt.get() == Some(Halt::Budget);
        match (ending, host.named_result.take()) {
            (Ok(_), Some(named)) => front_of(named).map(Outcome::Front),
            (Ok(value), None) if value.is::<ArchiveHandle>() => front_of(value.cast()).map(Outcome::Front),
            (Ok(value), None) => Ok(Outcome::Other(if value.is_unit() { String::new() } else { self.show(value) })),
            (Err(error), Some(named)) => {
                let Ok(mut front) = front_of(named) else { return Err(error) };
                if was_stopped {
                    host.surroundings.note("the script was stopped before its end");
                    return Ok(Outcome::Front(front));
                }
                front.stopped = StopReason::Interrupted;
                Ok(Outcome::Failure(front, error))
            }
            (Err(error), None) => {
                let front = front_of(host.latest_archive.take().filter(|_| was_stopped).ok_or(error)?)?;
                host.surroundings.warning(
                    "the script was stopped before its end, so its result is the archive that it last changed; name \
                     the right one with `result(front)`",
                );
                Ok(if host.changed_several_archives.get() { Outcome::Guess(front) } else { Outcome::Front(front) })
            }
        }
    }

    /// The plugins that the run has imported, by name and as they were then.
    pub fn imported(&self) -> BTreeMap<String, Script> {
        self.host.imports.borrow().fresh.clone()
    }

    pub(super) fn compile(&self, label: &str, earlier: &str, text: &str) -> Result<AST> {
        let compiled = self.host.sources.borrow_mut().compile(&self.engine, label, earlier, text);
        compiled.map_err(|error| self.explain(label, &error))
    }

    pub(super) fn evaluate(&mut self, label: &str, ast: &AST, budget: &Budget) -> Result<Dynamic> {
        let host = &self.host;
        host.watch.replace(Watch::start(budget));
        host.started.set(Instant::now());
        host.callback_depth.set(0);
        let result =
            catch_unwind(AssertUnwindSafe(|| self.engine.eval_ast_with_scope::<Dynamic>(&mut self.scope, ast)));
        let result = result.unwrap_or_else(|_| Err("the interpreter gave up on an operation in this script".into()));
        let position = result.as_ref().err().map(|error| error.position()).unwrap_or_default();
        let halted = |cause: String| Err(EvalAltResult::ErrorRuntime(cause.into(), position).into());
        host.watch.borrow_mut().stand_down();
        match host.watch.borrow().halt.get() {
            Some(Halt::Memory) => halted(format!("the script has taken over {} GB of memory", MAX_MEMORY_BYTES >> 30)),
            Some(Halt::Budget) if budget.is_interrupted() => halted("the script was interrupted".into()),
            Some(Halt::Budget) => halted("the script was stopped at the time limit".into()),
            None => result.map(Dynamic::flatten),
        }
        .map_err(|error| self.explain(label, &error))
    }

    /// A value as `print` would show it.
    pub(super) fn show(&self, value: Dynamic) -> String {
        let mut scope = Scope::new();
        scope.push_dynamic("value", value);
        self.engine
            .eval_expression_with_scope(&mut scope, "value.to_string()")
            .unwrap_or_else(|error| error.to_string())
    }

    fn explain(&self, label: &str, error: &EvalAltResult) -> Error {
        diagnostics::explain(&self.engine, &self.host.sources.borrow(), label, error)
    }
}

fn build_engine(host: &Rc<Host>) -> Engine {
    let mut engine = Engine::new();
    // The optimiser gains little on scripts that spend their time in native code, and can fold random calls.
    engine.set_optimization_level(OptimizationLevel::None).set_fail_on_invalid_map_property(true);
    engine.set_default_tag(Dynamic::from(host.clone())).set_module_resolver(Resolver(host.clone()));
    api::install(&mut engine);
    guards::install(&mut engine);
    super::mixed_numbers::install(&mut engine);
    let writing = host.clone();
    lost_writes::install(&mut engine, move |position, property| {
        writing.sources.borrow().writes.is_at(position, property)
    });
    install_hooks(&mut engine, host);
    let (printing, debugging) = (host.surroundings.clone(), host.surroundings.clone());
    engine.on_print(move |text| printing.print(&format!("{text}\n")));
    engine.on_debug(move |text, source, position| {
        debugging.note(&format!("{}, {position}: {text}", source.unwrap_or_default()))
    });
    engine
}

/// Rhai calls these at every operation and at every use of a variable. So each first makes one cheap test, and leaves
/// the rest to a function that is kept out of line.
fn install_hooks(engine: &mut Engine, host: &Rc<Host>) {
    #[cold]
    #[inline(never)]
    fn halt_if_due(host: &Host) -> Option<Dynamic> {
        host.watch.borrow().must_halt().then_some(Dynamic::UNIT)
    }

    #[inline(never)]
    fn copy_if_captured(host: &Host, name: &str, scope: &Scope) -> Fallible<Option<Dynamic>> {
        Ok(host.sources.borrow().captures.copy_of(name, scope))
    }

    let (watched, resolving) = (host.clone(), host.clone());
    engine.on_progress(move |_| {
        let is_alarmed = watched.watch.borrow().is_alarmed();
        if is_alarmed { halt_if_due(&watched) } else { None }
    });
    // Rhai marks this hook as deprecated only to say that it may change.
    #[allow(deprecated)]
    engine.on_var(move |name, _, context| {
        let has_captures = !resolving.sources.borrow().captures.is_empty();
        if has_captures { copy_if_captured(&resolving, name, context.scope()) } else { Ok(None) }
    });
}

/// Parses the `KEY=VALUE` of `--set`.
pub fn parse_argument(text: &str) -> std::result::Result<(String, Value), String> {
    let (key, value) =
        text.split_once('=').filter(|(key, _)| !key.trim().is_empty()).ok_or("write KEY=VALUE, such as steps=8")?;
    Ok((key.trim().to_owned(), parse_value(value)))
}

/// Numbers are numbers, `true` and `false` are booleans, and the rest is text.
pub fn parse_value(value: &str) -> Value {
    let float = || value.parse::<f64>().ok().filter(|number| number.is_finite()).map(Value::from);
    let parsed = value
        .parse::<i64>()
        .ok()
        .map(Value::from)
        .or_else(float)
        .or_else(|| value.parse::<bool>().ok().map(Value::from));
    parsed.unwrap_or_else(|| value.into())
}
