//! The course machines through the command: what is emitted for each must load back and compute what the
//! program computes on pascalc's own machine.

mod layout;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const MACHINES: [&str; 4] = ["antwerp", "madrid", "kentucky", "uco"];

/// Most programs need more of Madrid's store than the usual 100 cells.
const CELLS: [&str; 2] = ["--cells", "2000"];

#[derive(Debug)]
struct Outcome {
    status: i32,
    output: String,
    messages: String,
}

/// A directory to work in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn with(name: &str, text: &str) -> Desk {
        let desk = Desk(tempfile::tempdir().unwrap());
        std::fs::write(desk.0.path().join(name), text).unwrap();
        desk
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn pascalc(&self, arguments: &[&str], input: &str) -> Outcome {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pascalc"));
        command
            .args(arguments)
            .current_dir(&self.0)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        // A program need not read all its input.
        let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
        let done = child.wait_with_output().unwrap();
        let [output, messages] = [done.stdout, done.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Outcome { status: done.status.code().unwrap(), output, messages }
    }

    fn emit(&self, machine: &str, file: &str) -> Outcome {
        self.pascalc(&[&["prog.pas", "--emit-pcode", "--machine", machine, "-o", file], &CELLS[..]].concat(), "")
    }

    /// Runs a file without saying whose it is.
    #[track_caller]
    fn output_of(&self, file: &str, flags: &[&str], input: &str) -> String {
        let outcome = self.pascalc(&[&[file, "--run"], flags].concat(), input);
        assert_eq!(outcome.status, 0, "{}", outcome.messages);
        outcome.output
    }
}

fn sources_in(folder: &str) -> Vec<(PathBuf, String)> {
    let entries = std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths =
        entries.map(|entry| entry.unwrap().path()).filter(|path| path.extension().is_some_and(|end| end == "pas"));
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// The text of a comment such as `{ input: 1 2|3 }`, where `|` stands for a line end.
fn header(source: &str, key: &str) -> String {
    let line = source.lines().find_map(|line| line.strip_prefix(&format!("{{ {key}: "))?.strip_suffix(" }"));
    line.unwrap_or_default().replace('|', "\n")
}

/// The program's variables of one cell, each with its value in Madrid's dump. A pointer is named `list`.
fn dumped_variables(listing: &str, dump: &str) -> Vec<(String, String)> {
    let legend = listing.lines().filter_map(|line| line.strip_prefix(r"\\ ")?.split_once(" is cell "));
    let value = |cell: &str| dump.lines().find_map(|line| line.strip_prefix(&format!("({cell},"))).unwrap();
    let number = |value: &str| {
        value.replace("True", "1").replace("False", "0").replace(|c: char| !c.is_numeric() && c != '-', "")
    };
    legend.filter(|(name, _)| *name != "list").map(|(name, cell)| (name.to_owned(), number(value(cell)))).collect()
}

/// The program, made to write the variables as its last act.
fn writing(source: &str, variables: &[(String, String)]) -> String {
    let writes: String = variables.iter().map(|(name, _)| format!("; writeln(ord({name}))")).collect();
    format!("{}{writes} end.", source.trim_end().strip_suffix("end.").unwrap())
}

#[track_caller]
fn check_emitted(desk: &Desk, machine: &str, input: &str, expected: &str, name: &Path) {
    layout::check(machine, &String::from_utf8(desk.read("emitted")).unwrap());
    let outcome = desk.pascalc(&["emitted", "--run", "--quiet"], input);
    assert_eq!((outcome.output.as_str(), outcome.messages.as_str()), (expected, ""), "{} on {machine}", name.display());
}

#[test]
fn every_program_computes_the_same_on_its_machines() {
    for (path, mut source) in sources_in("tests/machines/programs") {
        let (machines, input) = (header(&source, "machines"), header(&source, "input"));
        let mut dumped = None;
        if machines.contains("madrid") {
            let desk = Desk::with("prog.pas", &source);
            assert_eq!(desk.emit("madrid", "emitted").status, 0, "{}", path.display());
            let listing = String::from_utf8(desk.read("emitted")).unwrap();
            layout::check("madrid", &listing);
            let variables = dumped_variables(&listing, &desk.output_of("emitted", &CELLS, ""));
            assert!(variables.len() > 3);
            source = writing(&source, &variables);
            dumped = Some(variables.iter().map(|(_, value)| format!("{value}\n")).collect::<String>());
        }
        let desk = Desk::with("prog.pas", &source);
        let expected = desk.output_of("prog.pas", &[], &input);
        assert_eq!(dumped.unwrap_or(expected.clone()), expected, "{} on madrid", path.display());
        for machine in machines.split(' ').filter(|&machine| machine != "madrid") {
            let emitted = desk.emit(machine, "emitted");
            assert_eq!(emitted.status, 0, "{}: {}", path.display(), emitted.messages);
            check_emitted(&desk, machine, &input, &expected, &path);
        }
    }
}

#[test]
fn every_example_within_reach_prints_the_same() {
    let mut reached = 0;
    for (path, source) in sources_in("examples") {
        let desk = Desk::with("prog.pas", &source);
        let expected = desk.output_of("prog.pas", &[], "");
        for machine in MACHINES {
            match desk.emit(machine, "emitted") {
                Outcome { status: 0, .. } => {
                    check_emitted(&desk, machine, "", &expected, &path);
                    reached += 1;
                }
                refusal => assert!(refusal.messages.contains("machine-cannot-express"), "{refusal:?}"),
            }
        }
    }
    assert!(reached >= 23, "only {reached} translations");
}

#[test]
fn a_failed_check_stops_every_machine() {
    let declarations = "var a: array [-1..1] of 0..9; i: integer; p: ^integer; f: procedure;";
    for statement in ["i := 2; a[i] := 0", "i := -1; a[0] := i", "p^ := 1", "i := 1 div i", "f", "halt(2)"] {
        let desk = Desk::with("prog.pas", &format!("program p; {declarations} begin {statement} end."));
        for machine in MACHINES {
            assert_eq!(desk.emit(machine, "emitted").status, 0);
            assert_eq!(desk.pascalc(&["emitted", "--run"], "").status, 3, "`{statement}` on {machine}");
        }
    }
}

#[test]
fn what_a_machine_lacks_is_refused_at_its_place() {
    let refusal = |(machine, source): (&str, &str)| {
        let outcome = Desk::with("prog.pas", source).pascalc(&["prog.pas", "--emit-pcode", "--machine", machine], "");
        assert_eq!(outcome.output.is_empty(), outcome.status == 1);
        format!("===== {machine}\n{source}\n-----\n{}", outcome.messages)
    };
    let cases = [
        ("madrid", "program p;\nvar x: real; n: integer;\nbegin\n  read(n);\n  x := n / 2;\n  writeln(n, n)\nend."),
        ("madrid", "program p;\nvar a: array [1..100] of integer;\nbegin a[1] := 0 end."),
        (
            "antwerp",
            "program p;\nvar s: string; t: set of char; n: int64;\nbegin\n  s := 'a';\n  t := ['a'];\n  n := 1 shl 3;\n  n := 5000000000;\n  n := random(6);\n  writeln(eof)\nend.",
        ),
        (
            "antwerp",
            "program p;\nvar a, b: record case boolean of true: (x: real); false: (n: integer) end;\nbegin a.n := 1; b := a end.",
        ),
        ("antwerp", "program p;\nvar c: char;\nbegin read(c) end."),
        (
            "kentucky",
            "program p;\nvar f: text; a: array [1..51190] of integer;\nbegin\n  rewrite(f);\n  a[1] := trunc(1e50)\nend.",
        ),
        ("kentucky", "program p;\nvar a: array [1..51190] of integer;\nbegin a[1] := 0 end."),
        (
            "uco",
            "program p;\nprocedure q(n: integer);\nvar a: array [1..n] of integer;\nbegin a[1] := 0 end;\nbegin q(1) end.",
        ),
    ];
    insta::assert_snapshot!(cases.map(refusal).concat());
}

const SQUARE: &str = "program p;\nvar n: integer;\nfunction square(k: integer): integer;\nbegin\n  square := k * k\nend;\nbegin\n  n := square(7)\nend.";

#[test]
fn the_emitted_code_reads_as_a_compiler_would_write_it() {
    let desk = Desk::with("prog.pas", SQUARE);
    let listing = |machine| {
        format!("===== {machine}\n{}", desk.pascalc(&["prog.pas", "--emit-pcode", "--machine", machine], "").output)
    };
    insta::assert_snapshot!(MACHINES.map(listing).concat());
}

#[test]
fn an_apm_file_is_binary() {
    let desk = Desk::with("prog.pas", "program p; begin writeln(6 * 7) end.");
    desk.emit("kentucky", "prog.apm");
    assert_eq!(desk.read("prog.apm")[..8], [0, 0, 0, 0, 22, 0, 0, 0]);
    assert_eq!(desk.output_of("prog.apm", &[], ""), "42\n");
}

#[test]
fn a_program_can_be_run_and_watched_on_a_machine_directly() {
    let desk = Desk::with("prog.pas", SQUARE);
    assert!(desk.output_of("prog.pas", &["--machine", "madrid"], "").contains("\n(5,Int 49)\n"));
    for (machine, multiply) in MACHINES.into_iter().zip(["mul i", "mul", "I_Multiply", "mpi"]) {
        assert!(desk.pascalc(&["prog.pas", "--trace", "--machine", machine], "").messages.contains(multiply));
    }
}

#[test]
fn p_code_can_be_checked_but_not_translated() {
    let desk = Desk::with("prog.p", "ldc i 1\nout i\nhlt\n.machine wilhelm\n");
    let checked = desk.pascalc(&["prog.p", "--machine", "antwerp"], "");
    let translated = desk.pascalc(&["prog.p", "--emit-pcode", "--machine", "uco"], "");
    assert_eq!((checked.status, translated.status), (0, 2));
    insta::assert_snapshot!(checked.messages + &translated.messages);
}

#[test]
fn an_ambiguous_file_needs_the_flag() {
    let desk = Desk::with("prog.p", "ssp 5;\nstp;\n");
    let outcome = desk.pascalc(&["prog.p", "--run"], "");
    assert_eq!(outcome.status, 2);
    insta::assert_snapshot!(outcome.messages);
    assert_eq!(desk.output_of("prog.p", &["--machine", "wilhelm"], ""), "");
    assert!(desk.output_of("prog.p", &["--machine", "madrid", "--cells", "7"], "").ends_with("(6,Null)\n"));
    assert_eq!(desk.output_of("prog.p", &["--machine", "madrid", "--quiet"], ""), "");
}
