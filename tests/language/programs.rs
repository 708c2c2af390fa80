//! Each program must print its `.out` file, given its `.in` file, however it is compiled and run.
//!
//! Free Pascal 3.2.2 produced the outputs in `extended/`. Those in `iso/` follow from the standard.

use std::path::Path;

use pascalc::{Checks, CompileOptions, Engine, RunOptions, Standard};

use crate::{files, read};

fn check(path: &Path, standard: Standard, checks: Checks) {
    let input = std::fs::read(path.with_extension("in")).unwrap_or_default();
    for optimize in [false, true] {
        let options = CompileOptions::new().standard(standard).checks(checks).optimize(optimize);
        let compiled = pascalc::compile("p.pas", read(path), &options).unwrap_or_else(|why| panic!("{path:?}: {why}"));
        let reloaded = pascalc::assemble("p.p", compiled.listing()).unwrap();
        for (program, engine) in [(&compiled, Engine::Interpreter), (&compiled, Engine::Jit), (&reloaded, Engine::Auto)]
        {
            let outcome = program.run(&input, &RunOptions::new().engine(engine));
            let how = format!("{path:?} with {checks:?}, {engine:?}, -O {optimize}: {:?}", outcome.error);
            assert_eq!(String::from_utf8_lossy(&outcome.output), read(&path.with_extension("out")), "{how}");
            assert_eq!(outcome.status, 0, "{how}");
        }
    }
}

#[test]
fn iso_programs_with_every_check() {
    files("tests/language/iso", "pas").iter().for_each(|path| check(path, Standard::Iso, Checks::All));
}

#[test]
fn iso_programs_with_fewer_checks() {
    for path in files("tests/language/iso", "pas") {
        check(&path, Standard::Iso, Checks::Bounds);
        check(&path, Standard::Iso, Checks::None);
    }
}

#[test]
fn extended_programs() {
    files("tests/language/extended", "pas").iter().for_each(|path| check(path, Standard::Extended, Checks::Bounds));
}

#[test]
fn examples() {
    let mut report = String::new();
    for path in files("examples", "pas") {
        let program = pascalc::compile("p.pas", read(&path), &CompileOptions::new().checks(Checks::All)).unwrap();
        let outcome = program.run("", &RunOptions::new());
        assert!(program.warnings().is_empty() && outcome.status == 0, "{path:?}: {:?}", outcome.error);
        report += &format!("=== {}\n{}", path.file_name().unwrap().display(), String::from_utf8_lossy(&outcome.output));
    }
    insta::assert_snapshot!("examples", report);
}

#[test]
fn local_arrays_take_their_bounds_at_run_time() {
    let source = "procedure table(n: integer; last: char);
        var i: integer; c: char; counts: array [-1..n, 'a'..last] of integer; rows: array [1..n] of array [0..1] of string[3];
        begin
          for i := -1 to n do for c := 'a' to last do counts[i][c] := i * ord(c);
          rows[n, 1] := 'abcd';
          if n > 1 then table(n - 1, succ(last));
          writeln(counts[n, last], ' ', counts[-1, 'a'], rows[n][1], high(counts), high(counts[0]), length(rows))
        end;
        begin table(2, 'b') end.";
    let outcome = pascalc::compile("p.pas", source, &CompileOptions::new()).unwrap().run("", &RunOptions::new());
    assert_eq!(String::from_utf8_lossy(&outcome.output), "99 -97abc1c1\n196 -97abc2b2\n");
}
