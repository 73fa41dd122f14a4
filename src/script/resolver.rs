//! Carries out `import`.

use std::rc::Rc;

use rhai::{Engine, EvalAltResult, GlobalRuntimeState, Module, ModuleResolver, Position, Scope};

use super::Fallible;
use super::host::Host;
use super::script_file::find_plugin;

pub struct Resolver(pub Rc<Host>);

impl Resolver {
    fn load(&self, engine: &Engine, name: &str, position: Position) -> Fallible<Rc<Module>> {
        let host = &self.0;
        if host.imports.borrow().fresh.contains_key(name) {
            return Ok(host.imports.borrow().modules[name].clone());
        }
        let script = find_plugin(name, &host.setup.import_folders, &host.imports.borrow().loading)
            .map_err(|error| EvalAltResult::ErrorRuntime(error.to_string().into(), position))?;
        host.imports.borrow_mut().loading.push(script.label.clone());
        let compiled = host.sources.borrow_mut().compile(engine, &script.label, "", &script.text);
        let module = compiled.and_then(|ast| Module::eval_ast_as_new(Scope::new(), &ast, engine));
        let mut imports = host.imports.borrow_mut();
        imports.loading.pop();
        let module =
            Rc::new(module.map_err(|error| EvalAltResult::ErrorInModule(script.label.clone(), error, position))?);
        imports.add(name, script, &module);
        Ok(module)
    }
}

impl ModuleResolver for Resolver {
    fn resolve(&self, engine: &Engine, _: Option<&str>, name: &str, position: Position) -> Fallible<Rc<Module>> {
        self.load(engine, name, position)
    }

    fn resolve_raw(
        &self,
        engine: &Engine,
        state: &mut GlobalRuntimeState,
        _: &mut Scope,
        name: &str,
        position: Position,
    ) -> Fallible<Rc<Module>> {
        let module = self.load(engine, name, position)?;
        let closures = self.0.imports.borrow().closures();
        if !state.lib.iter().any(|known| Rc::ptr_eq(known, &closures)) {
            state.lib.push(closures);
        }
        Ok(module)
    }
}
