//! Programs at the limits and far beyond them.

use crate::pascalc;

/// Programs that nest so deeply, each in another way.
fn nested(depth: usize) -> [String; 7] {
    let wrap = |before: &str, core: &str, after: &str| format!("{}{core}{}", before.repeat(depth), after.repeat(depth));
    [
        format!("begin writeln({}) end.", wrap("(", "1", ")")),
        format!("begin writeln({}) end.", wrap("1 + ", "1", "")),
        format!("{}.", wrap("begin ", "", " end")),
        format!("begin {} end.", wrap("if false then else ", "", "")),
        format!("{} begin end.", wrap("procedure p; ", "", "begin end; ")),
        format!("var b: boolean; begin b := {} end.", wrap("not ", "true", "")),
        format!("type t = record {} end; begin end.", wrap("case boolean of true: (", "", ")")),
    ]
}

#[test]
fn deep_programs_compile_and_print() {
    for source in nested(2_000) {
        for flag in ["--run", "--emit-ast"] {
            let outcome = pascalc(&[("p.pas", source.as_bytes())], &[flag]);
            assert_eq!(outcome.status, 0, "{flag} {}", &source[..40]);
        }
    }
}

#[test]
fn deeper_ones_are_refused_with_one_message() {
    for source in nested(11_000) {
        let outcome = pascalc(&[("p.pas", source.as_bytes())], &["--format", "json"]);
        assert_eq!((outcome.status, outcome.stderr.lines().count()), (1, 1), "{}", &source[..40]);
        assert!(outcome.stderr.contains("too-deep"));
    }
}

#[test]
fn the_messages_name_the_limits() {
    let deep = format!("begin writeln({}1) end.", "-".repeat(10_001));
    let large = " ".repeat(17 << 20);
    let [deep, large] = [deep, large].map(|source| pascalc(&[("p.pas", source.as_bytes())], &[]).stderr);
    insta::assert_snapshot!(format!("10,001 signs before a number:\n{deep}17 MiB of spaces:\n{large}"));
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let source = format!("begin\n{}end.", "writeln\n".repeat(5_000));
    let stderr = pascalc(&[("p.pas", source.as_bytes())], &[]).stderr;
    assert_eq!(stderr.matches("error[missing-semicolon]").count(), 50);
    assert!(stderr.contains("too-many-messages"));
}

#[test]
fn notes_after_the_end_do_not_count_towards_that_limit() {
    let source = format!("begin\nwriteln\nwriteln\nend.\n{}", "? ".repeat(200));
    let stderr = pascalc(&[("p.pas", source.as_bytes())], &[]).stderr;
    assert!(stderr.starts_with("error[missing-semicolon]") && stderr.matches("error").count() == 1, "{stderr}");
}
