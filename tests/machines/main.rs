//! The course machines through the command: what is emitted for each must load back and compute what the
//! program computes on pascalc's own machine.

#[path = "../common/mod.rs"]
pub mod common;
mod layout;

use std::path::{Path, PathBuf};

use common::{Folder, Outcome, files, read};

const MACHINES: [&str; 4] = ["antwerp", "madrid", "kentucky", "uco"];

/// Most programs need more of Madrid's store than the usual 100 cells.
const CELLS: [&str; 2] = ["--cells", "2000"];

/// What these tests do in their working directory.
impl Folder {
    fn emit(&self, machine: &str, file: &str) -> Outcome {
        self.pascalc(&[&["prog.pas", "--emit-pcode", "--machine", machine, "-o", file], &CELLS[..]].concat(), "")
    }

    /// Runs a file without saying whose it is.
    #[track_caller]
    fn output_of(&self, file: &str, flags: &[&str], input: &str) -> String {
        let outcome = self.pascalc(&[&[file, "--run"], flags].concat(), input);
        assert_eq!(outcome.status, 0, "{}", outcome.stderr);
        outcome.stdout
    }
}

fn sources_in(folder: &str) -> Vec<(PathBuf, String)> {
    files(folder, "pas").into_iter().map(|path| (path.clone(), read(&path))).collect()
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
fn check_emitted(folder: &Folder, machine: &str, input: &str, expected: &str, name: &Path) {
    layout::check(machine, &String::from_utf8(folder.read("emitted")).unwrap());
    let outcome = folder.pascalc(&["emitted", "--run", "--quiet"], input);
    assert_eq!((outcome.stdout.as_str(), outcome.stderr.as_str()), (expected, ""), "{} on {machine}", name.display());
}

#[test]
fn every_program_computes_the_same_on_its_machines() {
    for (path, mut source) in sources_in("tests/machines/programs") {
        let (machines, input) = (header(&source, "machines"), header(&source, "input"));
        let mut dumped = None;
        if machines.contains("madrid") {
            let folder = Folder::with(&[("prog.pas", &source)]);
            assert_eq!(folder.emit("madrid", "emitted").status, 0, "{}", path.display());
            let listing = String::from_utf8(folder.read("emitted")).unwrap();
            layout::check("madrid", &listing);
            let variables = dumped_variables(&listing, &folder.output_of("emitted", &CELLS, ""));
            assert!(variables.len() > 3);
            source = writing(&source, &variables);
            dumped = Some(variables.iter().map(|(_, value)| format!("{value}\n")).collect::<String>());
        }
        let folder = Folder::with(&[("prog.pas", &source)]);
        let expected = folder.output_of("prog.pas", &[], &input);
        assert_eq!(dumped.unwrap_or(expected.clone()), expected, "{} on madrid", path.display());
        for machine in machines.split(' ').filter(|&machine| machine != "madrid") {
            let emitted = folder.emit(machine, "emitted");
            assert_eq!(emitted.status, 0, "{}: {}", path.display(), emitted.stderr);
            check_emitted(&folder, machine, &input, &expected, &path);
        }
    }
}

#[test]
fn every_example_within_reach_prints_the_same() {
    let mut reached = 0;
    for (path, source) in sources_in("examples") {
        let folder = Folder::with(&[("prog.pas", &source)]);
        let expected = folder.output_of("prog.pas", &[], "");
        for machine in MACHINES {
            match folder.emit(machine, "emitted") {
                Outcome { status: 0, .. } => {
                    check_emitted(&folder, machine, "", &expected, &path);
                    reached += 1;
                }
                refusal => assert!(refusal.stderr.contains("machine-cannot-express"), "{refusal:?}"),
            }
        }
    }
    assert!(reached >= 23, "only {reached} translations");
}

#[test]
fn a_failed_check_stops_every_machine() {
    let declarations = "var a: array [-1..1] of 0..9; i: integer; p: ^integer; f: procedure;";
    for statement in ["i := 2; a[i] := 0", "i := -1; a[0] := i", "p^ := 1", "i := 1 div i", "f", "halt(2)"] {
        let folder = Folder::with(&[("prog.pas", &format!("program p; {declarations} begin {statement} end."))]);
        for machine in MACHINES {
            assert_eq!(folder.emit(machine, "emitted").status, 0);
            assert_eq!(folder.pascalc(&["emitted", "--run"], "").status, 3, "`{statement}` on {machine}");
        }
    }
}

#[test]
fn what_a_machine_lacks_is_refused_at_its_place() {
    let refusal = |(machine, source): (&str, &str)| {
        let outcome =
            Folder::with(&[("prog.pas", source)]).pascalc(&["prog.pas", "--emit-pcode", "--machine", machine], "");
        assert_eq!(outcome.stdout.is_empty(), outcome.status == 1);
        format!("===== {machine}\n{source}\n-----\n{}", outcome.stderr)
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
    let folder = Folder::with(&[("prog.pas", SQUARE)]);
    let listing = |machine| {
        format!("===== {machine}\n{}", folder.pascalc(&["prog.pas", "--emit-pcode", "--machine", machine], "").stdout)
    };
    insta::assert_snapshot!(MACHINES.map(listing).concat());
}

#[test]
fn an_apm_file_is_binary() {
    let folder = Folder::with(&[("prog.pas", "program p; begin writeln(6 * 7) end.")]);
    folder.emit("kentucky", "prog.apm");
    assert_eq!(folder.read("prog.apm")[..8], [0, 0, 0, 0, 22, 0, 0, 0]);
    assert_eq!(folder.output_of("prog.apm", &[], ""), "42\n");
}

#[test]
fn a_program_can_be_run_and_watched_on_a_machine_directly() {
    let folder = Folder::with(&[("prog.pas", SQUARE)]);
    assert!(folder.output_of("prog.pas", &["--machine", "madrid"], "").contains("\n(5,Int 49)\n"));
    for (machine, multiply) in MACHINES.into_iter().zip(["mul i", "mul", "I_Multiply", "mpi"]) {
        assert!(folder.pascalc(&["prog.pas", "--trace", "--machine", machine], "").stderr.contains(multiply));
    }
}

#[test]
fn p_code_can_be_checked_but_not_translated() {
    let folder = Folder::with(&[("prog.p", "ldc i 1\nout i\nhlt\n.machine wilhelm\n")]);
    let checked = folder.pascalc(&["prog.p", "--machine", "antwerp"], "");
    let translated = folder.pascalc(&["prog.p", "--emit-pcode", "--machine", "uco"], "");
    assert_eq!((checked.status, translated.status), (0, 2));
    insta::assert_snapshot!(checked.stderr + &translated.stderr);
}

#[test]
fn an_ambiguous_file_needs_the_flag() {
    let folder = Folder::with(&[("prog.p", "ssp 5;\nstp;\n")]);
    let outcome = folder.pascalc(&["prog.p", "--run"], "");
    assert_eq!(outcome.status, 2);
    insta::assert_snapshot!(outcome.stderr);
    assert_eq!(folder.output_of("prog.p", &["--machine", "wilhelm"], ""), "");
    assert!(folder.output_of("prog.p", &["--machine", "madrid", "--cells", "7"], "").ends_with("(6,Null)\n"));
    assert_eq!(folder.output_of("prog.p", &["--machine", "madrid", "--quiet"], ""), "");
}
