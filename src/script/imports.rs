//! The plugins that a run has loaded.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::rc::Rc;

use rhai::{AST, Module};

use super::script_file::Script;

#[derive(Default)]
pub struct Imports {
    /// By the name in the `import`: the last version that loaded.
    pub modules: BTreeMap<String, Rc<Module>>,
    /// The names whose module still matches its file.
    pub fresh: BTreeMap<String, Script>,
    /// The labels of the script and of the plugins being loaded, outermost first.
    pub loading: Vec<String>,
    /// Every closure written in a plugin. Rhai looks a closure up by name among the running script's functions, so
    /// one that leaves its plugin is only found if this is among them.
    closures: AST,
}

impl Imports {
    pub fn closures(&self) -> Rc<Module> {
        self.closures.shared_lib().clone()
    }

    /// Records the `module` that `script` has just been loaded as.
    pub fn add(&mut self, name: &str, script: Script, module: &Rc<Module>) {
        self.closures
            .combine_filtered(AST::new_from_module(module.clone()), |_, _, _, function, _| function.contains('$'));
        self.modules.insert(name.to_owned(), module.clone());
        self.fresh.insert(name.to_owned(), script);
    }

    /// Forgets what is loaded if any file has changed since. Returns whether one has.
    pub fn notice_edits(&mut self) -> bool {
        let is_edited = |script: &Script| {
            script.path.as_ref().is_some_and(|path| Script::from_file(path).ok().as_ref() != Some(script))
        };
        let edited = self.fresh.values().any(is_edited);
        if edited {
            self.fresh.clear();
        }
        edited
    }

    /// Counts the last good version of a plugin as current, until `script` changes again.
    pub fn fall_back(&mut self, name: &str, folders: &[PathBuf]) -> bool {
        let current = Script::plugin(name, folders).ok().filter(|_| self.modules.contains_key(name));
        current.map(|script| self.fresh.insert(name.to_owned(), script)).is_some()
    }
}
