//! Each file in `cases/` holds wrong programs under `=== title` lines. Its snapshot shows each above its messages.

use crate::{fixture, pascalc, read};

fn check(topic: &str, flags: &[&str]) {
    let mut report = String::new();
    for case in read(&fixture(&format!("cases/{topic}.txt"))).split("=== ").skip(1) {
        let (_title, source) = case.split_once('\n').unwrap();
        report += &format!("=== {case}\n{}", pascalc(&[("p.pas", source.as_bytes())], flags).stderr);
    }
    insta::assert_snapshot!(topic, report);
}

#[test]
fn characters() {
    check("characters", &[]);
}

#[test]
fn classic_slips() {
    check("slips", &[]);
}

#[test]
fn single_symbols() {
    check("symbols", &[]);
}

#[test]
fn blocks() {
    check("blocks", &[]);
}

#[test]
fn what_is_not_supported() {
    check("unsupported", &[]);
}

#[test]
fn extensions_under_iso() {
    check("iso", &["--std", "iso"]);
}

/// No token of this program can be spared, so each deletion must be refused, and with a message.
#[test]
fn every_missing_token_is_refused() {
    let program = "program p ( output ) ; label 1 ; const n = 2 ; type r = record a : array [ 1 .. n ] of char ; \
        case b : boolean of true , false : ( ) end ; var v : r ; q : ^ r ; i : integer ; \
        function f ( k , m : integer ) : integer ; begin f := k * m end ; \
        begin new ( q ) ; for i := 1 to n do q ^ . a [ i ] := 'x' ; 1 : repeat i := f ( 2 , 2 ) until i in [ 4 ] ; \
        if i = 0 then goto 1 ; case i of 4 : writeln ( i ) end end .";
    let tokens: Vec<&str> = program.split_whitespace().collect();
    let check = |tokens: &[&str]| pascalc(&[("p.pas", tokens.join("\n").as_bytes())], &["--std", "iso"]);
    assert_eq!(check(&tokens).status, 0);
    for gone in 0..tokens.len() {
        // The empty set is correct too.
        if tokens[gone.saturating_sub(1)..].starts_with(&["[", "4"]) {
            continue;
        }
        let outcome = check(&[&tokens[..gone], &tokens[gone + 1..]].concat());
        assert!(outcome.status == 1 && outcome.stderr.starts_with("error["), "token {gone}: {}", tokens[gone]);
    }
}

#[test]
fn the_tree_is_printed_one_node_a_line() {
    let source = "program p(output);
type link = ^cell; cell = record key: 1..9; case last: boolean of false: (next: link); true: () end;
var row: array [1..2] of real; top: link;
function f(var x: real; procedure g): real; begin f := -x / 2 + 1 end;
begin
  with top^ do if key in [1, 3..4] then writeln(row[key]:5:1) else repeat until not last
end.";
    let tree = |standard| pascalc(&[("p.pas", source.as_bytes())], &["--emit-ast", "--std", standard]).stdout;
    let (extended, iso) = (tree("extended"), tree("iso"));
    let signs = |tree: &str| tree.lines().filter(|line| line.ends_with(['-', '/'])).collect::<Vec<_>>().join("\n");
    insta::assert_snapshot!(
        "tree",
        format!("{source}\n\n{extended}\nUnder iso the sign takes the whole term:\n{}", signs(&iso))
    );
}
