//! Programs that are very long or very deep, but within the limits.

use pascalc::{CompileOptions, RunOptions};

fn output(source: &str) -> String {
    let program = pascalc::compile("p.pas", source, &CompileOptions::new()).unwrap_or_else(|why| panic!("{why}"));
    String::from_utf8(program.run("", &RunOptions::new()).output).unwrap()
}

fn refusal(source: &str) -> Vec<&'static str> {
    let rejected = pascalc::compile("p.pas", source, &CompileOptions::new()).err().unwrap();
    rejected.diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
}

fn numbered(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

#[test]
fn a_long_chain_of_else_if() {
    let chain = numbered(4000, |n| format!("if n = {n} then write({n}) else "));
    assert_eq!(output(&format!("var n: integer; begin n := 3999; {chain} end.")), "3999");
}

#[test]
fn deep_expressions() {
    assert_eq!(output(&format!("begin write(0{}) end.", " + 1".repeat(9000))), "9000");
    assert_eq!(output(&format!("begin write({}1{}) end.", "succ(".repeat(4000), ")".repeat(4000))), "4001");
    let calls = format!("{}0{}", "f(".repeat(4000), ")".repeat(4000));
    assert_eq!(
        output(&format!("function f(n: integer): integer; begin f := n + 1 end; begin write({calls}) end.")),
        "4000"
    );
}

#[test]
fn deep_procedures_and_loops() {
    let (headings, bodies) = ("procedure p; ".repeat(2000), "begin p end; ".repeat(1999));
    assert_eq!(output(&format!("var n: integer; {headings} begin n := 7 end; {bodies} begin p; write(n) end.")), "7");
    let (names, loops) = (numbered(3000, |n| format!("i{n}, ")), numbered(3000, |n| format!("for i{n} := 1 to 1 do ")));
    assert_eq!(output(&format!("var {names} n: integer; begin {loops} write('x') end.")), "x");
}

#[test]
fn long_lists_make_no_deep_tree() {
    let members = numbered(30_000, |_| "c, ".to_owned());
    assert_eq!(output(&format!("var c: char; begin c := 'a'; write('a' in [{members} 'b']) end.")), "TRUE");
    assert_eq!(
        output(&format!("var c: char; begin c := 'a'; write(length(ansistring(concat({members} c)))) end.")),
        "30001"
    );
}

#[test]
fn types_past_their_limit() {
    let nested = numbered(1100, |n| format!("t{n} = array [1..1] of t{}; ", n - 1));
    assert_eq!(refusal(&format!("type t0 = char; {nested} begin end.")), ["type-too-deep"]);
    assert_eq!(
        refusal(&format!("var a: array [{} boolean] of char; begin end.", "1..1, ".repeat(50_000))),
        ["type-too-deep"]
    );
}

#[test]
fn messages_past_their_limit_are_counted() {
    let codes = refusal(&format!("begin {} end.", numbered(200, |n| format!("missing{n} := 1; "))));
    assert_eq!((codes.len(), codes[50]), (51, "too-many-messages"));
}
