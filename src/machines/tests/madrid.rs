use super::*;

const MADRID: Course = Course::Madrid;

fn dump(code: &str, cells: i64) -> String {
    run_with(MADRID, code.as_bytes(), "", Options { is_quiet: false, cells }).0
}

/// The values of the cells that are not Null.
#[track_caller]
fn leaves(code: &str, expected: &str) {
    let dump = dump(&format!("{code}stp;"), 20);
    assert!(dump.starts_with("Run successfully completed\n"), "{code}\n{dump}");
    let cells: Vec<_> = dump.lines().filter(|line| line.starts_with('(') && !line.contains("Null")).collect();
    assert_eq!(cells.concat(), expected, "in {code}");
}

#[test]
fn the_dump_shows_the_whole_store() {
    let registers = "PC = 3   MP = 0   SP = 2   EP = -1   NP = 4   code size = 4";
    let store = "(0,Null)\n(1,Int (-1))\n(2,Bool True)\n(3,Null)\n";
    let expected = format!("Run successfully completed\nFinal P-machine state:\n{registers}\nSTORE = \n{store}");
    assert_eq!(dump("ssp1;ldc-1;{2\n}ldctrue; \\\\ stp;\nstp ;", 4), expected);
}

#[test]
fn division_rounds_down_and_operands_stay_behind() {
    leaves("ldc -7; ldc 2; div;", "(0,Int (-4))(1,Int 2)");
    leaves("ldc 7; ldc -2; div; ldc -6; ldc 2; div; mul; neg; inc 3; dec 1;", "(0,Int (-10))(1,Int (-3))(2,Int 2)");
    leaves(
        "ldc 18446744073709551617; ldc 9223372036854775807; add;",
        "(0,Int (-9223372036854775808))(1,Int 9223372036854775807)",
    );
}

#[test]
fn any_two_cells_can_be_compared_for_equality() {
    leaves("ssp 2; equ; ldc 1; neq; not;", "(0,Bool False)(1,Int 1)");
}

#[test]
fn a_write_outside_the_store_creates_a_cell() {
    leaves("ldc 500; ldc 1; sto; ldc 2; sro -3;", "(-3,Int 2)(0,Int 2)(1,Int 1)(500,Int 1)");
}

#[test]
fn blocks_are_copied_over_the_top() {
    leaves("ldc 7; ldc 8; ldc 0; movs 2; sli;", "(0,Int 7)(1,Int 8)(2,Int 8)(3,Int 8)");
    // Cell 0 points at the descriptor in 1..3, of an array that is the descriptor's first two cells.
    leaves("ldc 1; ldc 0; ldc 2; ldc 1; ldc 9; movd 0;", "(0,Int 1)(1,Int 0)(2,Int 2)(3,Int 1)(4,Int 0)(5,Int 2)");
    leaves("ssp 1; ldc 0; ldc 3; new;", "(0,Int 17)(1,Int 0)(2,Int 3)");
}

#[test]
fn a_checked_error_has_a_dump_too() {
    for (code, verdict) in [
        ("ldc 5; chk -1 3;", "Array index out of range in instruction CHK (-1) 3"),
        ("ldc true; fjp 9;", "Code address out of range in instruction FJP 9"),
        ("mst 0;", "Store address out of range in instruction MST 0"),
        ("ldc true; ind;", "Store address is not an integer in instruction IND"),
        ("ldc true; dpl; les;", "Non arithmetic value in instruction LES"),
        ("ldc 1; not;", "Non boolean value in instruction NOT"),
        ("sep 5;", "Stack and heap collision in instruction SEP 5"),
    ] {
        assert_eq!(dump(&format!("{code}stp;"), 4).lines().next(), Some(verdict));
    }
    assert!(dump("ldc 5; chk 0 3; stp;", 4).contains("PC = 2   MP = 0   SP = 0 "));
}

#[test]
fn comments_may_hold_any_bytes() {
    assert_eq!(run_with(MADRID, b"{a\xf1o} stp; \\\\ \xff", "", QUIET), (String::new(), String::new()));
}

#[test]
fn errors() {
    insta::assert_snapshot!(messages(
        MADRID,
        &[
            "ldc i 5;|add i;|ujp end;|ssp 5|lda 0;|;|mod;|stp {never closed",
            "ssp 5; mst 0; cup 0 4; stp;|ssp 6; lod 0 5; ldc 1; add; retp;",
            "add; stp;",
            "ldc 50; ind; stp;",
            "ldc 1; ldc 0; div; stp;",
            "ssp 5;|sep 9;|mst 0;|cup 0 0;",
        ]
    ));
}
