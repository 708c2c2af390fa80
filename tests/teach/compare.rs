//! `--compare`

use insta::assert_snapshot;

use crate::{transcript, with_files};

const COUNT: &str = "\
program count;
var i: integer;
begin
  while i < 3 do i := i + 1
end.";

const LOOP: &str =
    "top: ldc a 5; ind i; ldc i 3; les i; fjp end; ldc a 5; ldc a 5; ind i; ldc i 1; add i; sto i; ujp top; end:";

const CALLS: &str = "\
program calls;
procedure p; begin end;
procedure q; begin end;
begin
  p; q; p
end.";

/// The first line of the verdict on an answer, whose instructions are separated by `; `.
fn verdict(program: &str, line: usize, answer: &str) -> (i32, String) {
    let files = [("p.pas", program), ("answer.p", &answer.replace("; ", "\n"))];
    let outcome = with_files(&files, &format!("p.pas --line {line} --compare answer.p"), "");
    let first = outcome.stdout.lines().next().unwrap_or_default();
    (outcome.status, first.trim_start_matches(|c| c != ' ').trim().to_owned())
}

#[test]
fn names_comments_and_layout_do_not_count() {
    let answer = format!(";mine; ; \t{}", LOOP.replace("top", "L7").replace("ind i", "ind   i ;load it"));
    assert_eq!(verdict(COUNT, 4, &answer).0, 0);
    assert_eq!(verdict(CALLS, 5, "mst 0; cup 0 a; mst 0; cup 0 b; mst 0; cup 0 a").0, 0);
}

#[test]
fn the_first_difference_is_named() {
    let wrong = |from, to| verdict(COUNT, 4, &LOOP.replacen(from, to, 1));
    let differs = |text: &str| (1, text.to_owned());
    assert_eq!(wrong("les i", "leq i"), differs("instruction 4 is `leq i`, but the schemes give `les i`"));
    // The label `end` moves too, but the jump to it is not to blame.
    assert_eq!(
        wrong("ldc a 5; ldc a 5", "ldc a 5"),
        differs("instruction 7 is `ind i`, but the schemes give `ldc a 5`")
    );
    assert_eq!(wrong("ujp top; ", ""), differs("the answer ends too soon: `ujp l1` comes next"));
    assert_eq!(wrong("end:", "end: stp"), differs("instruction 13, `stp`, is one too many: the code ends before it"));
    assert_eq!(
        wrong("ujp top; end:", "end: ujp top"),
        differs("instruction 5, `fjp end`, leads to the wrong place: its label belongs after the last instruction")
    );
    assert_eq!(wrong("top: ldc a 5; ind i", "ldc a 5; top: ind i").0, 1);
    assert_eq!(wrong("; end:", "").0, 1);
}

#[test]
fn each_routine_needs_one_label_of_its_own() {
    assert_eq!(verdict(CALLS, 5, "mst 0; cup 0 a; mst 0; cup 0 a; mst 0; cup 0 a").0, 1);
    assert_eq!(verdict(CALLS, 5, "mst 0; cup 0 a; mst 0; cup 0 b; mst 0; cup 0 c").0, 1);
}

/// The report on the program's own listing after one change.
fn whole_program(from: &str, to: &str, flags: &str) -> String {
    let program = "program p; var i: integer; begin read(i); while i < 9 do i := i + i; write(i) end.";
    let listing = with_files(&[("p.pas", program)], "p.pas --emit-pcode", "").stdout;
    let code: String = listing.split_inclusive('\n').filter(|line| !line.starts_with(['.', ';'])).collect();
    let files = [("p.pas", program), ("answer.p", &code.replacen(from, to, 1))];
    let outcome = with_files(&files, &format!("p.pas --compare answer.p{flags}"), "3");
    assert_eq!(outcome.status, 1);
    outcome.stdout
}

#[test]
fn a_whole_answer_is_run_on_the_same_input() {
    assert!(whole_program("les i", "leq i", "").ends_with("The answer still prints the same.\n"));
    assert!(whole_program("add i", "mul i", "").ends_with("on line 1 it prints `9`, and the program `12`.\n"));
    assert!(whole_program("add i", "sub i", " --max-steps 999").contains("The answer stops with an error"));
    assert!(whole_program("fjp ", "fjp x", "").contains("The answer cannot be run"));
    assert_snapshot!(whole_program("add i", "mul i", " --format json"));
}

#[test]
fn the_files_in_the_wrong_order() {
    assert_snapshot!(transcript(&[("p.pas", COUNT), ("answer.p", "stp")], "answer.p --compare p.pas", ""));
}

#[test]
fn an_answer_that_is_no_listing() {
    assert_snapshot!(transcript(&[("p.pas", COUNT), ("answer.p", "ldc a 5\nidn i")], "p.pas --compare answer.p", ""));
}
