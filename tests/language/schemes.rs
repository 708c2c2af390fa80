//! The code for each construct, as derived by hand from the equations in docs/schemes.md.

use pascalc::{Checks, CompileOptions};

/// The instructions and labels of a listing, on one line.
fn code(source: &str, checks: Checks) -> String {
    let listing = pascalc::compile("p.pas", source, &CompileOptions::new().checks(checks)).unwrap().listing();
    let lines = listing.lines().map(str::trim).take_while(|line| !line.starts_with('.'));
    lines.filter(|line| !line.is_empty() && !line.starts_with(';')).collect::<Vec<_>>().join("; ").replace(":;", ":")
}

#[track_caller]
fn derives(source: &str, expected: &str) {
    let expected = expected.split_whitespace().collect::<Vec<_>>().join(" ");
    assert_eq!(code(source, Checks::Bounds), expected);
}

#[test]
fn nothing_is_folded_and_sep_is_exact() {
    derives(
        "var x: real; begin x := 1 + 2 * -3 end.",
        "ssp 6; sep 4; ldc a 5; ldc i 1; ldc i 2; ldc i 3; neg i; mul i; add i; conv i r; sto r; stp",
    );
}

#[test]
fn static_indexing() {
    let source = "var a: array [1..2, 3..5] of record x, y: char end; begin a[2, 4].y := 'k' end.";
    derives(
        source,
        "ssp 17; sep 2; ldc a 5; ldc i 2; chk 1 2; ixa 6; ldc i 4; chk 3 5; ixa 2; dec a 12; inc a 1; ldc c 'k'; sto c; stp",
    );
    assert!(code(source, Checks::None).contains("ldc i 2; ixa 6; ldc i 4; ixa 2; dec a 12"));
}

#[test]
fn for_never_steps_past_its_limit() {
    derives(
        "var i: integer; begin for i := 1 to 3 do end.",
        "ssp 8; sep 2; ldc a 6; ldc i 1; sto i; ldc a 7; ldc i 3; sto i; ldc a 6; ind i; ldc a 7; ind i; leq i; fjp l2;
         ldc a 5; ldc a 6; ind i; sto i;
         l1: ldc a 5; ind i; ldc a 7; ind i; les i; fjp l2; ldc a 5; ldc a 5; ind i; inc i 1; sto i; ujp l1; l2: stp",
    );
}

#[test]
fn and_is_one_instruction_unless_its_right_side_could_fail() {
    let program = |right| code(&format!("var b: boolean; n: integer; begin b := b and {right} end."), Checks::Bounds);
    assert!(program("(n > 0)").contains("ind b; ldc a 6; ind i; ldc i 0; grt i; and; sto b"));
    assert!(
        program("(1 div n > 0)")
            .contains("ind b; fjp l1; ldc i 1; ldc a 6; ind i; div i; ldc i 0; grt i; ujp l2; l1: ldc b")
    );
}

#[test]
fn case_uses_a_table_only_for_dense_labels() {
    let program = |labels| code(&format!("var n: integer; begin case n of {labels}: n := 0 end end."), Checks::Bounds);
    assert!(program("4, 6").contains("dec i 4; ixj l1; l1: ujp l2; ujp l3; ujp l2; l2:"));
    assert!(!program("4, 600").contains("ixj"));
}

#[test]
fn with_saves_an_address_only_if_it_must() {
    let program = |record| {
        let source = format!("type r = record x, y: integer end; var v: r; p: ^r; begin with {record} do y := 1 end.");
        code(&source, Checks::None)
    };
    assert_eq!(program("v"), "ssp 8; sep 2; ldc a 5; inc a 1; ldc i 1; sto i; stp");
    assert_eq!(
        program("p^"),
        "ssp 9; sep 2; ldc a 8; ldc a 7; ind a; sto a; ldc a 8; ind a; inc a 1; ldc i 1; sto i; stp"
    );
}

#[test]
fn parameters_and_static_links() {
    derives(
        "type r = record x, y: integer end; var v: r;
         procedure p(var a: r; b: r); procedure q; begin a := b; p(v, a) end; begin q end;
         begin end.",
        "ssp 7; sep 0; ujp l2; p: ssp 8; sep 5; ujp l1;
         q: ssp 5; sep 8; lod a 1 5; lda 1 6; mov 2; mst 2; lda 2 5; lod a 1 5; movs 2; cup 3 p; retp;
         l1: mst 0; cup 0 q; retp; l2: stp",
    );
}

#[test]
fn only_the_library_routines_in_use_are_linked() {
    let linked = code("uses sysutils, math; var c: char; begin c := upcase('a') end.", Checks::Bounds);
    assert_eq!(linked.matches("ssp").count(), 2, "{linked}");
    assert!(
        linked.starts_with("ssp 6;") && linked.ends_with("ldc a 5; mst 0; ldc c 'a'; cup 1 UpCase; sto c; stp"),
        "{linked}"
    );
}
