//! Sessions with `--debug`, as transcripts.

use insta::assert_snapshot;

use crate::{transcript, with_files};

const FACTORIAL: &str = "\
program factorial(output);
var total: integer;
function fact(n: integer): integer;
begin
  if n <= 1 then
    fact := 1
  else
    fact := n * fact(n - 1)
end;
begin
  total := fact(3);
  writeln(total);
  total := total + 1; total := total * 2;
  writeln(total)
end.";

const SHAPES: &str = "\
program shapes(output);
type colour = (red, green, blue);
     link = ^node;
     node = record key: integer; next: link end;
var head: link; grid: array [1..2, colour] of real; word: string; some: set of colour;
    list: array of integer; i: integer;
procedure show(var first: node; n: integer);
var t: array [0..n, 1..2] of char;
  procedure inner;
  begin
    writeln(t[n, 2])
  end;
begin
  t[n, 2] := 'z'; inner
end;
begin
  new(head); head^.key := 1; new(head^.next); head^.next^.key := 2; head^.next^.next := nil;
  grid[2, green] := 2.5; word := 'it''s'; some := [red, blue]; setlength(list, 2); list[1] := 7; i := 1;
  show(head^.next^, 1)
end.";

/// The commands are separated by `; `.
fn session(name: &str, program: &str, commands: &str) -> String {
    transcript(&[(name, program)], &format!("{name} --debug --max-memory 64K"), &commands.replace("; ", "\n"))
}

#[test]
fn stepping_into_over_and_out() {
    let commands = "step; step; step; next; backtrace; step; step; bt; up; print n; down; finish; finish; next; next; next; list; continue; step";
    assert_snapshot!(session("p.pas", FACTORIAL, commands));
}

#[test]
fn breakpoints_forwards_and_backwards() {
    let commands = "break fact; break 12; run; c; c; frame; c; print total; reverse-continue; print n; reverse-step; \
                    reverse-stepi; stepi; reverse-finish; info breakpoints; delete 1; reverse-continue; run";
    assert_snapshot!(session("p.pas", FACTORIAL, commands));
}

#[test]
fn watches() {
    let commands = "watch total; run; continue; reverse-continue; delete; break 6; run; delete; watch fact; c; c; c";
    assert_snapshot!(session("p.pas", FACTORIAL, commands));
}

#[test]
fn values_in_pascals_notation() {
    let commands = "break inner; run; print head^.next^; print first.key; print grid; print grid[i + 1, green]; print grid[2][blue]; \
                    print word; print word[3]; print some; print list; print list[1] * -(2 + 1); print t; print t[n, 2]; \
                    print @i; print STORE[MP + 1]; frame 1; info locals";
    assert_snapshot!(session("p.pas", SHAPES, commands));
}

#[test]
fn mistakes_at_the_prompt() {
    let commands = "finish; reverse-step; prnt i; re; print; print n; print haed; break 99; break iner; break 11; run; \
                    print head.key; print head^.kye; print first.next^; print grid[3]; print t[2, 1]; print i[1]; print i +; \
                    print i div 0; print word + 1; frame 9; step many; delete 7; watch nothing; info; list 99";
    assert_snapshot!(session("p.pas", SHAPES, commands));
}

#[test]
fn an_error_leaves_the_state_intact() {
    let program =
        "program p;\nvar a: array [1..2] of integer; i: integer;\nbegin\n  for i := 1 to 3 do\n    a[i] := i * i\nend.";
    assert_snapshot!(session("p.pas", program, "run; print i; print a; reverse-step; reverse-step; print i; continue"));
}

#[test]
fn a_goto_leaves_several_frames() {
    let program = "program p;\nlabel 1;\nprocedure dive(n: integer);\nbegin\n  if n = 0 then goto 1;\n  dive(n - 1)\nend;\n\
                   begin\n  dive(2);\n  1: writeln\nend.";
    assert_snapshot!(session("p.pas", program, "break 10; run; backtrace; reverse-stepi; backtrace"));
}

#[test]
fn a_listing_written_by_hand() {
    let listing = include_str!("../page/programs/double.p");
    assert_snapshot!(session(
        "p.p",
        listing,
        "break double; run; step 2; backtrace; frame; watch STORE[5]; c; print x; finish; disassemble"
    ));
}

#[test]
fn input_is_read_and_output_written_once() {
    let program = "program p; var i: integer; begin read(i); write(i + 1) end.";
    let files = [("p.pas", program), ("in", "41")];
    let outcome = with_files(&files, "p.pas --debug --input in", "run\nreverse-continue\ncontinue\nprint i");
    assert_eq!(outcome.stdout, "42");
    assert!(outcome.stderr.ends_with("i = 41\n"));
    // Without `--input`, the program does not take the commands for its own.
    assert!(with_files(&files, "p.pas --debug", "run\nprint 7").stderr.ends_with("7 = 7\n"));
}
