//! The campaign file, and the tasks that it stands for.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use xxhash_rust::xxh3::xxh3_64;

use super::entry::{Contender, NameOrEntry};
use super::grid::{Grid, suffix, with_values};
use super::slurm::SlurmOptions;
use super::task::Task;
use crate::error::{Error, Result};
use crate::formats::{
    empty_keys_warning, fleet_beside, fleet_path, matrices_beside, read_source, validate_settings, yaml,
};
use crate::model::{InputSettings, Settings};

const MAX_TASKS: usize = 200_000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    instances: Patterns,
    methods: Vec<NameOrEntry>,
    #[serde(default)]
    grid: Grid,
    baseline: Option<String>,
    seeds: Option<Seeds>,
    time_limit_s: Option<f64>,
    threads: Option<usize>,
    #[serde(default)]
    settings: Settings,
    #[serde(default)]
    plugins: Vec<PathBuf>,
    #[serde(default)]
    slurm: SlurmOptions,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a pattern, or a list of patterns")]
enum Patterns {
    One(String),
    Several(Vec<String>),
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a number of seeds, or a list of seeds")]
enum Seeds {
    Count(u64),
    Listed(BTreeSet<u64>),
}

/// What the command line changes about a campaign file.
#[derive(Default, clap::Args)]
pub struct Overrides {
    /// The folder that the instance patterns are relative to [default: the campaign file's]
    #[arg(long, value_name = "DIR")]
    data: Option<PathBuf>,
    /// Use this pattern in place of the file's instances; may be repeated
    #[arg(long, value_name = "PATTERN")]
    instances: Vec<String>,
}

pub struct Study {
    /// By instance, then variant of the settings, then method, then seed.
    pub tasks: Vec<Task>,
    /// The method that the tests set against the others.
    pub baseline: Option<String>,
    pub slurm: SlurmOptions,
    /// Names the keys that have no value.
    pub warning: Option<String>,
}

impl Study {
    pub fn load(path: &Path, overrides: &Overrides) -> Result<Self> {
        let home = absolute(path)?.parent().map(Path::to_owned).unwrap_or_default();
        Self::parse(&read_source(path)?, &home, overrides).map_err(|error| error.in_file(path))
    }

    fn parse(text: &str, home: &Path, overrides: &Overrides) -> Result<Self> {
        let (document, empty_keys): (Document, _) = yaml::parse_with_empty_keys(text)?;
        validate_settings(&document.settings, text)?;
        let at = |key: &str| {
            let line = yaml::line_of_key(text, key).unwrap_or(1);
            move |error: Error| error.at_line(line)
        };
        let patterns = match &document.instances {
            _ if !overrides.instances.is_empty() => &overrides.instances[..],
            Patterns::One(pattern) => std::slice::from_ref(pattern),
            Patterns::Several(patterns) => patterns,
        };
        let data = overrides.data.as_deref().map_or(Ok(home.to_owned()), absolute)?;
        let instances = find_instances(patterns, &data, &document.settings.input).map_err(at("instances"))?;
        let seeds: Vec<u64> = match &document.seeds {
            Some(Seeds::Count(count)) => (1..=*count).take(MAX_TASKS + 1).collect(),
            Some(Seeds::Listed(seeds)) => seeds.iter().copied().collect(),
            None => vec![1],
        };
        let mut entries = Vec::new();
        for NameOrEntry(entry) in &document.methods {
            entries.extend(entry.contenders(&document.grid, home, &document.plugins).map_err(at("methods"))?);
        }
        let count = instances.len().saturating_mul(entries.len()).saturating_mul(seeds.len());
        if !(1..=MAX_TASKS).contains(&count) {
            let error =
                Error::input(format!("instances × methods × seeds must come to between 1 and {MAX_TASKS} runs"));
            return Err(at("seeds")(error.remedy("check `methods` and `seeds`")));
        }
        let threads = Some(document.threads.unwrap_or(1)).filter(|threads| (1..=1024).contains(threads));
        let threads = threads.ok_or_else(|| at("threads")(Error::input("`threads` must be from 1 to 1024")))?;
        if let Some(missing) = document.plugins.iter().find(|folder| !home.join(folder).is_dir()) {
            let error = Error::input(format!("{} is not a folder", missing.display()));
            return Err(at("plugins")(error.remedy("name the folder that holds the .rhai files")));
        }
        let time_limit_s = |contender: &Contender| contender.time_limit_s.or(document.time_limit_s);
        if entries.iter().filter_map(time_limit_s).any(|seconds| !(1e-6..=1e9).contains(&seconds)) {
            return Err(at("time_limit_s")(Error::input("`time_limit_s` must be a number of seconds above 0")));
        }
        let names = || entries.iter().map(|contender| contender.name.as_str());
        if let Some(unknown) = document.baseline.as_deref().filter(|&baseline| names().all(|name| name != baseline)) {
            return Err(at("baseline")(Error::unknown("baseline", unknown, names())));
        }
        let variants = variants_of(entries, &document.settings).map_err(at("methods"))?;
        let methods =
            || variants.iter().flat_map(|variant| variant.contenders.iter().map(move |contender| (variant, contender)));
        let mut tasks = Vec::with_capacity(count);
        for ((instance_name, instance), (variant, contender)) in
            instances.iter().flat_map(|one| methods().map(move |method| (one, method)))
        {
            let problem = folder_name(&format!("{instance_name}{}", variant.suffix));
            tasks.extend(seeds.iter().map(|&seed| Task {
                id: format!("{problem}/{}/seed-{seed}", folder_name(&contender.name)),
                instance_name: instance_name.clone(),
                method_name: contender.name.clone(),
                variant: variant.suffix.clone(),
                parameters: contender.parameters.clone().into_iter().chain(contender.settings.clone()).collect(),
                instance: instance.clone(),
                work: contender.work.clone(),
                seed,
                time_limit_s: time_limit_s(contender),
                threads,
                settings: variant.settings.clone(),
                key: String::new(),
            }));
        }
        Ok(Self { tasks, baseline: document.baseline, slurm: document.slurm, warning: empty_keys_warning(&empty_keys) })
    }
}

/// The methods that run under one combination of the settings in a grid.
struct Variant {
    suffix: String,
    settings: Settings,
    contenders: Vec<Contender>,
}

/// The variants in the order in which the methods first have them.
fn variants_of(contenders: Vec<Contender>, settings: &Settings) -> Result<Vec<Variant>> {
    let mut variants: Vec<Variant> = Vec::new();
    for contender in contenders {
        let suffix = suffix(&contender.settings);
        match variants.iter_mut().find(|variant| variant.suffix == suffix) {
            Some(variant)
                if variant.contenders.iter().any(|other| other.name.eq_ignore_ascii_case(&contender.name)) =>
            {
                return Err(
                    Error::input(format!("two methods are called `{}`", contender.name)).remedy("give each a `name`")
                );
            }
            Some(variant) => variant.contenders.push(contender),
            None => {
                let settings = with_values(settings, &contender.settings).map_err(|error| error.about("the `grid`"))?;
                variants.push(Variant { suffix, settings, contenders: vec![contender] });
            }
        }
    }
    Ok(variants)
}

fn absolute(path: &Path) -> Result<PathBuf> {
    std::path::absolute(path).map_err(|source| Error::io("find it", path, &source))
}

/// Each file once, with a name that tells it from the others.
fn find_instances(patterns: &[String], folder: &Path, input: &InputSettings) -> Result<Vec<(String, PathBuf)>> {
    let mut paths: Vec<PathBuf> = Vec::new();
    for pattern in patterns {
        let (literal, escaped_folder) =
            (folder.join(pattern), PathBuf::from(glob::Pattern::escape(&folder.to_string_lossy())));
        let matches: Vec<PathBuf> = match literal.is_file() {
            true => vec![literal],
            false => {
                let found = glob::glob(&escaped_folder.join(pattern).to_string_lossy());
                found
                    .map_err(|source| Error::input(format!("`{pattern}` is not a valid pattern: {}", source.msg)))?
                    .flatten()
                    .filter(|path| path.is_file())
                    .collect()
            }
        };
        if matches.is_empty() {
            return Err(Error::input(format!("no file in {} matches `{pattern}`", folder.display()))
                .remedy("correct the pattern, or name the folder of instances with --data"));
        }
        for path in matches {
            let is_new = paths.iter().all(|known| {
                known.file_name() != path.file_name() || known.canonicalize().ok() != path.canonicalize().ok()
            });
            paths.extend(is_new.then_some(path));
        }
    }
    // `*.csv` also matches the distances and the fleet that go with a table.
    let companions_of =
        |path: &PathBuf| matrices_beside(path).into_iter().chain([fleet_beside(path)]).chain(fleet_path(path, input));
    let companions: BTreeSet<PathBuf> = paths.iter().flat_map(companions_of).collect();
    paths.retain(|path| !companions.contains(path));
    let name = |path: &PathBuf| match paths.iter().filter(|other| other.file_stem() == path.file_stem()).count() {
        1 => path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
        _ => path.strip_prefix(folder).unwrap_or(path).to_string_lossy().into_owned(),
    };
    Ok(paths.iter().map(|path| (name(path), path.clone())).collect())
}

/// A name that is safe as a folder and on a command line. One that had to change gets a hash, to stay distinct.
fn folder_name(name: &str) -> String {
    let is_safe = |(at, letter): (usize, char)| letter.is_ascii_alphanumeric() || (at > 0 && "._-".contains(letter));
    let safe: String =
        name.char_indices().take(80).map(|letter| if is_safe(letter) { letter.1 } else { '_' }).collect();
    if safe == name && !name.is_empty() { safe } else { format!("{safe}-{:08x}", xxh3_64(name.as_bytes()) as u32) }
}
