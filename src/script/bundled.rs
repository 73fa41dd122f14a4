//! The scripts and plugins that are compiled into the binary.

pub struct Bundled {
    pub name: &'static str,
    pub text: &'static str,
    folder: &'static str,
}

macro_rules! bundle {
    ($folder:literal: $($name:literal),*) => {
        &[$(Bundled { name: $name, text: include_str!(concat!("../../", $folder, "/", $name, ".rhai")), folder: $folder }),*]
    };
}

pub const SCRIPTS: &[Bundled] = bundle!(
    "scripts": "alns", "anytime_pls", "compare_dominance", "compare_selections", "compare_weights", "fair_shifts",
    "fuel_models", "lateness", "mdls", "moead", "nsga2", "paper", "robust"
);
pub const PLUGINS: &[Bundled] =
    bundle!("plugins": "alpha", "cdas", "cone", "epsilon", "g_dominance", "genetic", "lorenz", "selection", "weights");

impl Bundled {
    /// What messages call it.
    pub fn label(&self) -> String {
        format!("<bundled>/{}/{}.rhai", self.folder, self.name)
    }

    /// Its first line, which is a comment.
    pub fn summary(&self) -> &'static str {
        self.text.lines().next().unwrap_or_default().trim_start_matches(['/', '!', ' '])
    }
}

pub fn find<'a>(among: &'a [Bundled], name: &str) -> Option<&'a Bundled> {
    among.iter().find(|bundled| bundled.name == name.strip_suffix(".rhai").unwrap_or(name))
}
