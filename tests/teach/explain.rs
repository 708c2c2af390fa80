//! `--explain`, `--emit-symbols`, `--trace`, and the messages of `--visualize`.

use std::process::Command;

use insta::assert_snapshot;

use crate::{transcript, with_files};

const LOOP: &str = "\
program p(output);
var a: array [1..3] of integer; i: integer;
begin
  i := 1;
  while i < 3 do
    if i = 1 then i := 2 else i := 3;
  a[i] := i
end.";

const AWKWARD_TEXT: &str = "\
program awkward_name(output);
const greeting = '\\end{document} 100% $5 #1 & a_b ^^M ~ \"q\" `t` -- <<Ж 漢 😀 é ß>>';
var under_score: array ['['..']'] of char;
begin { \\input{missing} }
\tunder_score['\\'] := '%';
  writeln(greeting, '}{\\fi')
end.";

#[test]
fn labels_stand_in_the_step_that_names_them() {
    assert_snapshot!(transcript(&[("p.pas", LOOP)], "p.pas --explain --line 5", ""));
}

#[test]
fn json_gives_the_tree() {
    assert_snapshot!(transcript(&[("p.pas", LOOP)], "p.pas --explain --line 4 --format json", ""));
}

#[test]
fn a_line_without_a_statement() {
    assert_snapshot!(transcript(&[("p.pas", LOOP)], "p.pas --explain --line 2", ""));
}

/// Compiles the documents too, where TeX is installed.
#[test]
fn latex_keeps_the_programs_text_as_text() {
    for tool in ["--explain", "--emit-symbols"] {
        let latex = with_files(&[("a_b.pas", AWKWARD_TEXT)], &format!("a_b.pas {tool} --format latex"), "").stdout;
        assert_eq!(latex.matches(r"\end{document}").count(), 1);
        assert!(latex.contains(r"\textbackslash{}end\{document\}") && !latex.contains(r"\input"));

        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("sheet.tex"), latex).unwrap();
        let arguments = ["-halt-on-error", "-interaction=nonstopmode", "sheet.tex"];
        if let Ok(tex) = Command::new("pdflatex").args(arguments).current_dir(folder.path()).output() {
            assert!(tex.status.success(), "{}", String::from_utf8_lossy(&tex.stdout));
        }
    }
}

#[test]
fn a_trace_ends_before_the_instruction_that_fails() {
    let listing = "ssp 5\nldc r 2.5\nldc c 'a'\nldc i 1\nldc i 0\ndiv i\nstp";
    assert_snapshot!(transcript(&[("p.p", listing)], "p.p --trace --max-memory 64K", ""));
}

#[test]
fn a_trace_as_json_lines() {
    let listing = "ldc b true\nldc r 2.5\nstp";
    assert_snapshot!(transcript(&[("p.p", listing)], "p.p --trace --format json --max-memory 64K", ""));
}

#[test]
fn one_tool_at_a_time() {
    assert_snapshot!(transcript(&[("p.p", "stp")], "p.p --trace --debug", ""));
}

#[test]
fn a_page_is_announced() {
    assert_snapshot!(transcript(&[("p.p", "ssp 5\nstp")], "p.p --visualize run.html", ""));
}

#[test]
fn an_endless_run_is_cut() {
    assert_snapshot!(transcript(&[("p.p", "again: ujp again")], "p.p --visualize run.html", ""));
}
