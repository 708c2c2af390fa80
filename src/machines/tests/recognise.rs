use super::lines;
use crate::machines::recognise;

#[track_caller]
fn is(text: &str, expected: &[&str]) {
    let names: Vec<_> = recognise(lines(text).as_bytes()).into_iter().map(|kind| kind.name()).collect();
    assert_eq!(names, expected, "for {text}");
}

#[test]
fn each_machine_is_told_by_its_lines() {
    is("{ hlt } (* 1 *)|Program p;|begin end.", &["pascal"]);
    is("ssp 5|ldc i 1 ; hlt|stp", &["wilhelm"]);
    is("ldc i 1; the first|ldc i 2;|add i;|stp;", &["wilhelm"]);
    is("ssp 5|hlt|.machine wilhelm", &["wilhelm"]);
    is("program:|ldc i 1|out i|hlt", &["antwerp"]);
    is("ldc i 1|mod|ldc c '}'|hlt\r", &["antwerp"]);
    is("ssp 5;|ldc 1;|stp;", &["madrid"]);
    is("{0} ssp 5;|{1} stp;", &["madrid"]);
    is("ssp 5; sep 2; ldc 1; stp;", &["madrid"]);
    is("ssp5;|ujp2;|stp ;", &["madrid"]);
    is("L00001 ent sp 4|rtn p|mst 0|cup 0 L00001|stp", &["uco"]);
    is("ldc i 1|ldc i 2|adi|csp wri|stp", &["uco"]);
    is("0 ent sp 5|1 not|2 stp", &["uco"]);
    is("0001 Prog varlen:0 addr:4|0004 And|0005 EndProg", &["kentucky"]);
    is("0|22|0|4|10", &["kentucky"]);
    is("\0\0\0\0\x16\0\0\0", &["kentucky"]);
}

#[test]
fn a_damaged_line_does_not_change_the_machine() {
    is("ssp 5|ldc 1;|ldc i 2|adi|out i|out i|hlt", &["antwerp"]);
    is("ssp 5;|ldc i 1;|ldc 2;|add;|sto;|stp", &["madrid"]);
}

#[test]
fn some_files_cannot_be_told() {
    is("ssp 5;|stp;", &["wilhelm", "madrid"]);
    is("progam p;|var|x: integer;|begin inc(x) end.", &[]);
    is("", &[]);
}
