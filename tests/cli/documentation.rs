//! The examples in the documentation run, and the generated pages are current.

use crate::support::*;

/// The info string and the text of each fenced block.
fn blocks(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
}

/// A folder that holds what the pages assume of a clone.
fn clone_like() -> Sandbox {
    let sandbox = Sandbox::new();
    for path in ["instances/**/*.*", "scripts/campaigns/*.*"]
        .into_iter()
        .flat_map(|pattern| glob::glob(&repo(pattern)).unwrap())
    {
        let path = path.unwrap();
        sandbox.write(path.strip_prefix(repo("")).unwrap().to_str().unwrap(), std::fs::read(&path).unwrap());
    }
    sandbox
}

#[test]
fn the_reference_page_is_current_and_each_entry_has_an_example_that_holds() {
    let (sandbox, page) = (clone_like(), std::fs::read_to_string(repo("docs/script-reference.md")).unwrap());
    assert!(sandbox.ok(&["reference"]) == page, "run `greenfront reference > docs/script-reference.md`");
    let prelude = blocks(&page).next().unwrap().1;
    for entry in page.split("\n### ").skip(1) {
        let example = blocks(entry).next().unwrap_or_else(|| panic!("no example for {entry}")).1;
        sandbox.script(&format!("{prelude}{example}"), &[]);
    }
    assert_has(
        &sandbox.ok(&["reference", "--definitions"]),
        &["module static;", "fn ruin_recreate(", "/// The CO2 emitted."],
    );
}

#[test]
fn the_definitions_name_only_types_that_scripts_know() {
    let sandbox = Sandbox::new();
    let (definitions, page) = (sandbox.ok(&["reference", "--definitions"]), sandbox.ok(&["reference"]));
    let is_type = |name: &str| {
        ["?", "()", "bool", "int", "float", "String", "Array", "Map", "FnPtr"].contains(&name)
            || page.contains(&format!("\n## {name}\n"))
    };
    let mut as_script = String::new();
    for (place, line) in definitions.lines().filter(|line| line.starts_with("fn ")).enumerate() {
        let (parameters, result) = line.split_once('(').unwrap().1.split_once(") -> ").unwrap();
        let (names, types): (Vec<&str>, Vec<&str>) =
            parameters.split_terminator(", ").map(|parameter| parameter.split_once(": ").unwrap()).unzip();
        assert!(types.into_iter().chain([result.strip_suffix(';').unwrap()]).all(is_type), "{line}");
        as_script.push_str(&format!("fn f{place}({}) {{}}\n", names.join(", ")));
    }
    // No parameter has a name that Rhai reserves.
    sandbox.script(&as_script, &[]);
}

/// Goes through each page in order. A block whose info string names a file is saved under that name, and each
/// `sh` block is run; other `rhai` blocks are run as scripts. A block marked `no-run` needs data or hours.
#[test]
#[cfg(unix)]
fn every_example_in_the_manual_runs() {
    let path =
        format!("{}:{}", std::path::Path::new(BINARY).parent().unwrap().display(), std::env::var("PATH").unwrap());
    let mut examples = 0;
    for page in glob::glob(&repo("docs/*.md"))
        .unwrap()
        .map(Result::unwrap)
        .filter(|page| !page.ends_with("script-reference.md"))
        .chain([repo("README.md").into()])
    {
        let sandbox = clone_like();
        for (info, text) in blocks(&std::fs::read_to_string(&page).unwrap()) {
            match info.split_whitespace().collect::<Vec<_>>()[..] {
                [_, "no-run"] => continue,
                [_, file] => drop(sandbox.write(file, text)),
                ["rhai"] => drop(sandbox.script(text, &[])),
                ["sh"] => drop(expect_code(
                    sandbox.program("sh", &["-e", "-c", text]).env("PATH", &path).output().unwrap(),
                    0,
                )),
                _ => continue,
            }
            examples += 1;
        }
    }
    assert!(examples >= 10);
}
