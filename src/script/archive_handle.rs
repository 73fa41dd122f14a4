//! The archive that a script holds.

use std::cell::{Cell, Ref, RefCell};
use std::rc::Rc;

use super::Fallible;
use crate::baseline::Baseline;
use crate::error::Result;
use crate::model::{ObjectivePair, Solution};
use crate::pareto::Archive;
use crate::report::table::counted;
use crate::report::terminal;

/// A handle, because Rhai copies a value each time that it is passed to a function.
#[derive(Clone)]
pub struct ArchiveHandle(Rc<Shared>);

struct Shared {
    archive: RefCell<Archive<Solution>>,
    /// The first solution offered. The others must have its instance, and serve its orders.
    first: RefCell<Option<Solution>>,
    is_changing: Cell<bool>,
    baseline: RefCell<Option<Baseline>>,
    /// For a front that was loaded with its criteria, the same plans under a rule that can judge new ones too.
    open_to_change: RefCell<Option<Archive<Solution>>>,
}

impl ArchiveHandle {
    pub fn new(archive: Archive<Solution>) -> Self {
        let first = archive.arrivals_since(0).next().map(|(_, first)| first.clone());
        Self(Rc::new(Shared {
            archive: RefCell::new(archive.keeping_history()),
            first: RefCell::new(first),
            is_changing: Cell::new(false),
            baseline: RefCell::default(),
            open_to_change: RefCell::default(),
        }))
    }

    /// Shows `recorded` in place of the present archive, until it is first changed.
    pub fn show_as(&self, recorded: Archive<Solution>) {
        self.0.open_to_change.replace(Some(self.0.archive.replace(recorded.keeping_history())));
    }

    /// Undoes [`Self::show_as`]. Returns the names of the criteria that are lost by that.
    pub fn open_to_change(&self) -> Vec<String> {
        let Some(archive) = self.0.open_to_change.take() else { return Vec::new() };
        self.0.archive.replace(archive).dominance().criteria().to_vec()
    }

    pub fn read(&self) -> Fallible<Ref<'_, Archive<Solution>>> {
        self.0.archive.try_borrow().map_err(|_| "an archive cannot be read from inside its own dominance rule".into())
    }

    /// In the order of the first objective.
    pub fn solutions(&self) -> Fallible<Vec<Solution>> {
        Ok(self.read()?.sorted())
    }

    /// Today's plan. Fails if its costs mean nothing beside those of the members.
    pub fn baseline(&self) -> Fallible<Option<Baseline>> {
        let today = self.0.baseline.borrow().clone();
        self.require_fits(today.as_ref()).map(|()| today)
    }

    /// Fails if the costs of `today` mean nothing beside those of the members.
    pub fn set_baseline(&self, today: Option<Baseline>) -> Fallible<()> {
        self.require_fits(today.as_ref())?;
        self.0.baseline.replace(today);
        Ok(())
    }

    fn require_fits(&self, today: Option<&Baseline>) -> Fallible<()> {
        match (today, &*self.0.first.borrow()) {
            (Some(today), Some(first)) if !today.instance.is_same_problem(first.instance()) => {
                Err("the baseline belongs to another instance, or other settings, than the archive's solutions".into())
            }
            _ => Ok(()),
        }
    }

    /// The second objective against the first.
    pub fn plot(&self) -> Fallible<String> {
        Ok(terminal::plot(&self.solutions()?, self.baseline()?.as_ref()))
    }

    /// Whether both are handles of one archive.
    pub fn is_same(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// Lends the archive to one change at a time.
    pub fn lend<T>(&self, work: impl FnOnce(&RefCell<Archive<Solution>>) -> T) -> Fallible<T> {
        if self.0.is_changing.replace(true) {
            return Err("an archive cannot be changed from inside its own callback".into());
        }
        let result = work(&self.0.archive);
        self.0.is_changing.set(false);
        Ok(result)
    }

    /// Refuses solutions of another instance, or for other orders, than the first that was ever offered.
    pub fn require_comparable(&self, solutions: &[Solution]) -> Result<()> {
        let Some(offered) = solutions.first() else { return Ok(()) };
        let first = self.0.first.borrow_mut().get_or_insert_with(|| offered.clone()).clone();
        let unserved = first.unserved();
        for solution in solutions {
            solution.require_of(first.instance())?;
            solution.require_leaves_out(&unserved)?;
        }
        Ok(())
    }

    pub fn describe(&self) -> String {
        let Ok(archive) = self.read() else { return "in use".into() };
        let mut text = format!("{} under {}", counted(archive.len(), "solution"), archive.dominance().name());
        if let [greenest, .., last] = &archive.sorted()[..] {
            let name = match greenest.instance().fleet().objectives {
                ObjectivePair::FuelAndWages => "fuel",
                ObjectivePair::Co2AndCost => "CO2",
            };
            text += &format!(", {name} {:.2} to {:.2}", greenest.objectives()[0], last.objectives()[0]);
        }
        text
    }
}
