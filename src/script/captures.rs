//! Lets a closure read the value whose method is calling it, as in `plan.routes.map(|r| r.fuel_cost / plan.fuel_cost)`.
//!
//! Rhai shares a captured variable and locks it for the whole of a chain of calls, so that line would be a "data
//! race". Our types are immutable or handles, so a variable that nothing assigns to can be copied at each use instead.

use rhai::{AST, ASTNode, Dynamic, Expr, ImmutableString, Scope, Stmt};
use rustc_hash::FxHashSet;

use super::archive_handle::ArchiveHandle;
use super::planned_route::Route;
use crate::model::{Instance, Solution};

/// Variables by name alone, over all the sources of a run.
#[derive(Default)]
pub struct Captures {
    copyable: FxHashSet<ImmutableString>,
    assigned: FxHashSet<ImmutableString>,
}

impl Captures {
    pub fn learn(&mut self, ast: &AST) {
        ast.walk(&mut |path| {
            match path.last() {
                Some(ASTNode::Stmt(Stmt::Share(variables))) => {
                    self.copyable.extend(variables.iter().map(|(variable, _)| variable.name.clone()))
                }
                Some(ASTNode::Stmt(Stmt::Assignment(assignment))) => {
                    if let Expr::Variable(variable, ..) = &assignment.1.lhs {
                        self.assigned.insert(variable.1.clone());
                    }
                }
                _ => {}
            }
            true
        });
        self.copyable.retain(|name| !self.assigned.contains(name));
    }

    pub fn is_empty(&self) -> bool {
        self.copyable.is_empty()
    }

    /// A copy to use in place of the variable, where that changes nothing.
    #[inline]
    pub fn copy_of(&self, name: &str, scope: &Scope) -> Option<Dynamic> {
        let value =
            self.copyable.contains(name).then(|| scope.get(name)).flatten().filter(|value| !value.is_locked())?;
        (value.is::<Solution>() || value.is::<ArchiveHandle>() || value.is::<Route>() || value.is::<Instance>())
            .then(|| value.flatten_clone())
    }
}
