//! Finding a script or a plugin. Plugins come from the stated folders or the binary, and from nowhere else.

use std::path::{Component, Path, PathBuf};

use super::bundled::{self, Bundled};
use crate::error::{Error, Result, nearest_name};
use crate::formats::read_source;

/// A script or plugin, from a file or from the binary.
#[derive(Clone, Debug, PartialEq)]
pub struct Script {
    /// What messages call it.
    pub label: String,
    pub text: String,
    pub path: Option<PathBuf>,
}

impl Script {
    pub fn from_file(path: &Path) -> Result<Self> {
        Ok(Self { label: path.display().to_string(), text: read_source(path)?, path: Some(path.to_owned()) })
    }

    pub fn bundled(name: &str) -> Result<Self> {
        bundled::find(bundled::SCRIPTS, name)
            .map(Self::from)
            .ok_or_else(|| Error::unknown("script", name, bundled::SCRIPTS.iter().map(|script| script.name)))
    }

    /// A file, or else the bundled script of that name.
    pub fn find(name: &Path) -> Result<Self> {
        let is_bare = name.extension().is_none() && name.components().count() == 1;
        match Self::bundled(&name.to_string_lossy()) {
            found if !name.is_file() && (found.is_ok() || is_bare) => found,
            _ => Self::from_file(name),
        }
    }

    /// What `import` would find by this name.
    pub fn plugin(name: &str, folders: &[PathBuf]) -> Result<Self> {
        find_plugin(name, folders, &[])
    }

    /// Without folder or extension.
    pub fn name(&self) -> String {
        Path::new(&self.label).file_stem().unwrap_or_default().to_string_lossy().into_owned()
    }

    /// Beside the script, each `--plugins` folder, then `./plugins`.
    pub fn import_folders(script: Option<&Self>, plugins: &[PathBuf]) -> Vec<PathBuf> {
        let beside = script.map_or(Some(PathBuf::new()), |script| Some(script.path.as_ref()?.parent()?.to_owned()));
        let beside = beside.map(|folder| if folder.as_os_str().is_empty() { ".".into() } else { folder });
        beside.into_iter().chain(plugins.iter().cloned()).chain(["plugins".into()]).collect()
    }
}

impl From<&Bundled> for Script {
    fn from(bundled: &Bundled) -> Self {
        Self { label: bundled.label(), text: bundled.text.into(), path: None }
    }
}

/// The first plugin of that name, passing over those that are `loading`: so a file can build on the bundled plugin
/// whose name it takes.
pub fn find_plugin(name: &str, folders: &[PathBuf], loading: &[String]) -> Result<Script> {
    let escapes = || {
        Error::input(format!("cannot import `{name}`, which lies outside the plugin folders"))
            .remedy("name its folder with --plugins")
    };
    if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_) | Component::CurDir)) {
        return Err(escapes());
    }
    let file_name = format!("{}.rhai", name.strip_suffix(".rhai").unwrap_or(name));
    let is_loading =
        |path: &Path| loading.iter().any(|label| Path::new(label).canonicalize().is_ok_and(|known| known == path));
    let mut is_cycle = false;
    for folder in folders {
        let path = folder.join(&file_name);
        let (Ok(real), Ok(real_folder)) = (path.canonicalize(), folder.canonicalize()) else { continue };
        if !real.starts_with(real_folder) {
            return Err(escapes());
        }
        if !is_loading(&real) {
            return Script::from_file(path.strip_prefix(".").unwrap_or(&path));
        }
        is_cycle = true;
    }
    bundled::find(bundled::PLUGINS, name).map(Script::from).ok_or_else(|| match is_cycle {
        true => Error::input(format!("`{name}` imports itself, by way of {}", loading.join(" → ")))
            .remedy("move what they share to a third plugin"),
        false => not_found(name, folders),
    })
}

fn not_found(name: &str, folders: &[PathBuf]) -> Error {
    let files = folders.iter().filter_map(|folder| folder.read_dir().ok()).flatten().flatten();
    let mut known: Vec<String> =
        files.filter_map(|file| Some(file.file_name().to_str()?.strip_suffix(".rhai")?.to_owned())).collect();
    known.extend(bundled::PLUGINS.iter().map(|plugin| plugin.name.to_owned()));
    let searched: Vec<String> = folders.iter().map(|folder| format!("`{}`", folder.display())).collect();
    let error =
        Error::input(format!("there is no plugin `{name}` in {} or among the bundled ones", searched.join(", ")));
    match nearest_name(name, known.iter().map(String::as_str)) {
        Some(nearest) => error.remedy(format!("did you mean `{nearest}`?")),
        None => error.remedy("name its folder with --plugins; `greenfront bundled` lists the bundled ones"),
    }
}
