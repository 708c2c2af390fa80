//! Each kind of improvement, and the cases that must be left alone.

use super::optimize;
use crate::pcode::{assemble, listing};

/// Improves instructions that are separated by commas, in a program that has a frame.
fn improved(code: &str) -> String {
    let mut program = assemble("test.p", format!("ssp 9,{code},stp").replace(',', "\n")).unwrap();
    optimize(&mut program);
    let listing = listing(&program);
    let lines: Vec<_> = listing.lines().skip(1).map(str::trim).take_while(|line| *line != "stp").collect();
    lines.join(", ")
}

#[test]
fn variables_are_named_directly() {
    assert_eq!(improved("ldc a 5, ldc a 6, ind i, ldc i 1, add i, sto i"), "ldo i 6, inc i 1, sro i 5");
    assert_eq!(improved("lda 1 5, dpl a, ind i, ldc i 2, sub i, sto i"), "lod i 1 5, dec i 2, str i 1 5");
    assert_eq!(improved("ldc a 5, ldc a 0, sto a"), "ldc a 0, sro a 5");
    assert_eq!(improved("ldc a 5, ind a, ldc a 0, sto a"), "ldo a 5, ldc a 0, sto a");
}

#[test]
fn constants_and_constant_indexes_are_folded() {
    assert_eq!(improved("ldc i 2, ldc i 3, ldc i 4, mul i, add i, neg i, conv i r"), "ldc r -14.0");
    assert_eq!(improved("ldc a 5, ldc i 3, chk 1 4, ixa 2, dec a 2, inc a 1, ind i"), "ldo i 10");
}

#[test]
fn what_would_fail_stays() {
    for code in ["ldc i 1, ldc i 0, div i", "ldc i 5, chk 1 4", "ldc i 9223372036854775807, inc i 1", "les r, not"] {
        assert_eq!(improved(code), code);
    }
}

#[test]
fn a_check_goes_only_if_it_is_proven() {
    assert_eq!(improved("ldc i 8, mod, chk 0 7, chk 0 9"), "ldc i 8, mod");
    assert_eq!(improved("ldc i 8, mod, chk 0 6"), "ldc i 8, mod, chk 0 6");
    assert_eq!(improved("ldc i 8, rem, chk 0 7"), "ldc i 8, rem, chk 0 7");
}

#[test]
fn a_short_circuit_condition_jumps_straight_to_its_end() {
    let code = "in b, fjp no, in b, ujp test, no: ldc b false, test: fjp end, out i, end:";
    assert_eq!(improved(code), "in b, fjp end, in b, fjp end, out i, end:");
}

#[test]
fn no_rule_reaches_across_a_label() {
    assert_eq!(
        improved("ldc i 1, again: ldc i 2, add i, in b, fjp again"),
        "ldc i 1, again:, inc i 2, in b, fjp again"
    );
}

#[test]
fn a_jump_table_keeps_every_entry() {
    let code = "ixj table, table:, ujp two, ujp two, ujp one, one:, out i, two:";
    assert_eq!(improved(code), code);
}

#[test]
fn code_that_counts_instructions_is_left_alone() {
    assert_eq!(improved("ldc a 5, ind b, fjp 1"), "ldc a 5, ind b, fjp 1");
}
