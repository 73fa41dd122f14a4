//! A scratch folder to run the binary in.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub const BINARY: &str = env!("CARGO_BIN_EXE_greenfront");

pub const METHODS: [&str; 5] = ["envelope", "2ppls", "weighted-sum", "normalized-weighted-sum", "epsilon-constraint"];

/// The absolute path of a file in the repository.
pub fn repo(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub fn case(name: &str) -> String {
    repo(&format!("tests/data/cases/{name}"))
}

/// The path of a file in the folder of third-party data, which only the ignored tests need.
pub fn shared(path: &str) -> String {
    format!(
        "{}/{path}",
        std::env::var("GREENFRONT_SHARED").expect("GREENFRONT_SHARED names the folder of benchmark data")
    )
}

pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub fn program(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        command.args(arguments).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("XDG_DATA_HOME", self.path("data")).env("PYTHONDONTWRITEBYTECODE", "1");
        command
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        self.program(BINARY, arguments)
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn ok(&self, arguments: &[&str]) -> String {
        expect_code(self.command(arguments).output().unwrap(), 0).0
    }

    /// Asserts that a run exits 1 with all of `words` in its message.
    #[track_caller]
    pub fn refuses(&self, arguments: &[&str], words: &[&str]) {
        assert_has(&expect_code(self.command(arguments).output().unwrap(), 1).1, words);
    }

    /// Solves into `front.json`, checks it, and returns it.
    #[track_caller]
    pub fn solve(&self, instance: &str, flags: &[&str]) -> Value {
        self.ok(&[&["solve", instance, "--out", "front.json"], flags].concat());
        self.ok(&["check", instance, "front.json"]);
        self.json("front.json")
    }

    /// Runs a script on the ten-customer instance, and returns what it printed.
    #[track_caller]
    pub fn script(&self, text: &str, flags: &[&str]) -> String {
        self.write("test.rhai", text).ok(&[&["run", "test.rhai", &repo("instances/wide-10.txt")], flags].concat())
    }

    /// Runs with `input` on standard input.
    pub fn piped(&self, arguments: &[&str], input: &str) -> Output {
        self.write("input", input)
            .command(arguments)
            .stdin(std::fs::File::open(self.path("input")).unwrap())
            .output()
            .unwrap()
    }

    /// Sends Ctrl-C once the run has its handler in place, and expects exit code 130.
    #[cfg(target_os = "linux")]
    pub fn interrupt(&self, arguments: &[&str]) {
        let child = self.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        wait_until(|| {
            let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
            let caught = status.lines().find_map(|line| line.strip_prefix("SigCgt:")).unwrap();
            u64::from_str_radix(caught.trim(), 16).unwrap() & 2 != 0
        });
        std::thread::sleep(std::time::Duration::from_millis(400));
        nix::sys::signal::kill(nix::unistd::Pid::from_raw(child.id() as i32), nix::sys::signal::SIGINT).unwrap();
        expect_code(child.wait_with_output().unwrap(), 130);
    }
}

/// Polls, with a bound that only a hang would reach.
#[track_caller]
pub fn wait_until(mut is_done: impl FnMut() -> bool) {
    for _ in 0..12_000 {
        if is_done() {
            return;
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    panic!("it never happened");
}

/// Standard output and standard error.
#[track_caller]
pub fn expect_code(output: Output, code: i32) -> (String, String) {
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert_eq!(output.status.code(), Some(code), "{out}\n{error}");
    (out, error)
}

#[track_caller]
pub fn assert_has(text: &str, words: &[&str]) {
    words.iter().for_each(|word| assert!(text.contains(word), "no `{word}` in:\n{text}"));
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "found {found}, expected {expected} within {tolerance}");
}

pub fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

pub fn solutions(front: &Value) -> &[Value] {
    front["solutions"].as_array().unwrap()
}

pub fn points(front: &Value) -> Vec<[f64; 2]> {
    solutions(front).iter().map(|plan| [number(&plan["fuel_cost"]), number(&plan["driver_cost"])]).collect()
}

pub fn total(plan: &Value) -> f64 {
    number(&plan["fuel_cost"]) + number(&plan["driver_cost"])
}

pub fn cheapest(front: &Value) -> &Value {
    solutions(front).iter().min_by(|a, b| total(a).total_cmp(&total(b))).unwrap()
}
