use rexpect::session::{Options, PtySession, spawn_with_options};

use crate::support::*;

/// The REPL on a real pseudo-terminal.
struct Terminal(PtySession);

impl Terminal {
    fn open(sandbox: &Sandbox) -> Self {
        Self::of_width(sandbox, 80)
    }

    fn of_width(sandbox: &Sandbox, columns: usize) -> Self {
        let line = format!("stty cols {columns} rows 50 && exec \"$0\" repl \"$1\"");
        let mut command = sandbox.program("sh", &["-c", &line, BINARY, &repo("instances/wide-10.txt")]);
        command.env("TERM", "xterm").env_remove("NO_COLOR").stdin(std::process::Stdio::inherit());
        let mut terminal = Self(spawn_with_options(command, Options::new().timeout_ms(Some(120_000))).unwrap());
        terminal.wait_for_prompt();
        terminal
    }

    /// The editor turns bracketed paste on when it is ready for keys.
    fn wait_for_prompt(&mut self) -> String {
        self.0.exp_string("\x1b[?2004h").unwrap()
    }

    fn press(&mut self, keys: &str) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
    }

    /// Types, presses Enter, and returns all that shows before the next prompt.
    fn enter(&mut self, keys: &str) -> String {
        self.press(&format!("{keys}\r"));
        self.wait_for_prompt()
    }
}

#[test]
fn editing_completion_and_history_work_on_a_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("my_day.txt", std::fs::read(case("shortcut.txt")).unwrap());
    let mut terminal = Terminal::open(&sandbox);
    assert_has(&terminal.enter("fn triple(x) {\rx * 3\r}"), &["\x1b[35mfn\x1b[0m"]);
    assert_has(&terminal.enter("trip\t(1111)"), &["3333"]);
    assert_has(&terminal.enter("\x1b[200~let first = 4000;\nlet second = 321;\nfirst + second\x1b[201~"), &["4321"]);
    assert_has(&terminal.enter("instan\t.capa\t"), &["3650"]);
    assert_has(&terminal.enter("load_ins\t(\"my_d\t\")"), &["Instance(my_day: 2 customers"]);
    assert_has(&terminal.enter("help hypervol\t"), &["The area or volume"]);
    assert_has(&terminal.enter("envel\t(instance)"), &["solutions under pareto", "fuel cost"]);
    terminal.enter("50000 + 4321");
    terminal.press("\x04");
    terminal.0.exp_eof().unwrap();
    assert!(sandbox.path("data/greenfront/history").is_file());
    assert_has(&Terminal::open(&sandbox).enter("\x1b[A"), &["54321"]);
}

#[test]
fn lines_that_are_pasted_or_typed_ahead_all_run() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.press("let first = 4000;\rfn next(x) {\r\tx + 1\r}\rnext(first + 320)\r");
    terminal.0.exp_string("4321").unwrap();
    terminal.press("print(6 * 1111); sleep(0.3);\r");
    terminal.0.exp_string("6666").unwrap();
    terminal.press("first += 1000;\rfirst += 432;\rfirst\r");
    assert!(terminal.0.exp_string("5432").is_ok());
}

#[test]
fn plots_and_help_fit_the_window() {
    for columns in [40, 140] {
        let sandbox = Sandbox::new();
        let mut terminal = Terminal::of_width(&sandbox, columns);
        terminal.enter("let f = archive(); f.add_all(ruin_recreate(instance).solve(1, #{ iterations: 1 }).curve(5));");
        // The editor turns bracketed paste off when it has the entry.
        let mut answer = |entry: &str| terminal.enter(entry).rsplit("\x1b[?2004l").next().unwrap().to_owned();
        let help = answer("help pls");
        assert!(help.contains("max_steps") && !help.contains("|---") && !help.contains("`select`"), "{help}");
        for text in [help, answer("help")] {
            let widest = text.lines().map(|line| line.trim_end().chars().count()).max().unwrap();
            assert!(widest <= columns && widest > columns * 3 / 4, "{text}");
        }
        // The reader takes each byte for a character, and a stroke of the axis has three. Labels take 13 columns.
        let plot = answer("f.plot()");
        let stroke: String = "─".bytes().map(char::from).collect();
        assert_eq!(plot.matches(&stroke).count() + plot.matches('─').count(), columns - 13, "{plot}");
    }
}

#[test]
fn completion_follows_types_and_knows_options() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.enter(
        "let plan = ruin_recreate(instance).solve(1, #{ iterations: 1 }); let front = archive(); front.add(plan);",
    );
    // Each of these beginnings would fit several words if the type were not known.
    let entries = [
        ("front.so\t.le\t() * 1111", "1111"),
        ("plan.routes[0].cu\t.le\t() > 0", "true\r\n"),
        ("archive().is\t()", "true\r\n"),
        ("instance.settings.wage\t * 1111", "8888"),
        ("pls(front, #{ evaluate: \"exact\", max_s\t: 0 }).stopped + 7", "max_steps7"),
        ("ruin_recreate(instance).solve(0, #{ it\t: 1 }).wei\t + 12 * 12", "144.0"),
        ("instance.with_settings(#{ wage\t: 9 }).settings.wage_per_hour * 1111", "9999"),
        ("dominance(\"lorenz_d\t\")", "Dominance(lorenz_durations)"),
        ("pls(front, #{ max_steps: 0, neighborhoods: [\"swap11\", \"swap_s\t\"] }).stats.len() * 1111", "2222"),
        ("pls(front, #{ max_steps: 0, next: \"w\t\" }).steps + 1234 * 2", "2468"),
    ];
    for (keys, answer) in entries {
        assert_has(&terminal.enter(keys), &[answer]);
    }
}

#[test]
fn ctrl_c_stops_the_search_every_time_and_keeps_the_archive() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox);
    terminal.enter(
        "let front = archive(dominance_by(|s| [s.fuel_cost, -s.fuel_cost])); front.add(ils_soa(instance).solve(1));",
    );
    let endless = [
        "pls(front, #{ on_step: |step| if step.index == 0 { print(6 * 1111) } })",
        "print(6 * 1111); loop {}",
        "print(6 * 1111); let long = solve(instance, #{ time_limit: 10000 });",
    ];
    for entry in endless {
        terminal.press(&format!("{entry}\r"));
        terminal.0.exp_string("6666").unwrap();
        terminal.press("\x03");
        assert_has(&terminal.wait_for_prompt(), &["interrupted"]);
    }
    terminal.press("half typed\x03");
    terminal.wait_for_prompt();
    assert_has(&terminal.enter("[front.len() > 10, long.len() > 10]"), &["[true, true]"]);
}

#[test]
fn help_finds_rules_and_plugins_and_the_last_value_is_kept() {
    let answer = |input: &str| expect_code(Sandbox::new().piped(&["repl"], input), 0).0;
    assert_has(&answer("help lorenz"), &["dominance(name)", "lorenz::durations()"]);
    assert_has(&answer("help cone::between"), &["between(low, high)", "every weight between"]);
    assert_has(&answer("help swap_star"), &["SWAP*"]);
    assert_has(&answer("help rules"), &["with_rule"]);
    assert_has(&answer("help plugins"), &["cone: A cone"]);
    let input = "6 * 7\nlet half = _ / 2;\nswitch half { 0 => 1, _ => _ + 1 }\nvars\nlet vars = 5;\nvars\n";
    assert_eq!(answer(input), "42\n43\n_ = 43\nargs = #{}\nhalf = 21\n5\n");
}

#[test]
fn variables_functions_and_imports_outlive_an_error() {
    let input = "import \"lorenz\" as lorenz; let kept = 7; fn twice(x) {\n  x * 2 / x.len() } nonsense();\n\
                 let bad = ;\nlorenz::durations()\nkept +\n 1\ntwice(kept)\n";
    let (out, errors) = expect_code(Sandbox::new().piped(&["repl"], input), 0);
    assert_eq!(out, "Dominance(lorenz_durations)\n8\n");
    assert_has(&errors, &["nonsense", "<repl>:3:", "<repl>:2:13", "x * 2 / x.len()", "twice(kept)"]);
}

#[test]
fn an_edited_plugin_is_reloaded_and_a_broken_edit_is_survived() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.rhai", "fn value() { 1000 + 111 }");
    let mut terminal = Terminal::open(&sandbox);
    assert_has(&terminal.enter("import \"mine\" as mine; mine::value()"), &["1111"]);
    sandbox.write("mine.rhai", "fn value() { 2000 + 222 }");
    assert_has(&terminal.enter("mine::val\t()"), &["2222"]);
    sandbox.write("mine.rhai", "fn value( {");
    assert_has(&terminal.enter("mine::value()"), &["mine.rhai:1:", "2222"]);
}

#[test]
fn piped_entries_may_go_on_across_lines_and_a_hopeless_one_ends_at_once() {
    let input = "if 1 > 2 { 3 }\nelse { 4 }\nprint(1;\nprint(\"open);\nlet sum = 5\n  + 6;\nsum\nfn half(x)\n{ x / 2 }\n[8]\n.map(half)";
    let (out, errors) = expect_code(Sandbox::new().piped(&["repl"], input), 0);
    assert_eq!((out.as_str(), errors.matches("Syntax error").count()), ("4\n11\n[4]\n", 2));
}
