//! `--checks all`: what it finds, and what it must let pass.

use crate::{Sandbox, failures, output};

failures! { "prog.pas":
    undefined_variable, "--checks all", "",
        "var a: array [1..3] of integer; i: integer;\nbegin\n  a[1] := 1; i := 2;\n  writeln(a[i])\nend.";
    undefined_after_a_copy, "--checks all", "",
        "var a, b: record x, y: real end;\nbegin\n  a.x := 1;\n  b := a;\n  writeln(b.x, b.y)\nend.";
    undefined_in_a_second_call, "--checks all", "",
        "procedure p(first: boolean);\nvar n: integer;\nbegin\n  if first then n := 1;\n  writeln(n)\nend;\nbegin p(true); p(false) end.";
    undefined_after_for, "--std iso", "", "program p(output);\nvar i: integer;\nbegin\n  for i := 1 to 2 do;\n  writeln(i)\nend.";
    undefined_pointer, "--checks all", "", "var p: ^integer;\nbegin\n  p^ := 1\nend.";
    undefined_array, "--std iso", "",
        "program p;\ntype row = array [1..3] of real;\nvar a: row;\nprocedure fill(r: row); begin r[1] := 0 end;\nbegin\n  fill(a)\nend.";
    undefined_string, "--checks all", "", "var s: string;\nbegin\n  s := s + 'x'\nend.";
    undefined_character, "--std iso", "",
        "program p(output);\nvar s: packed array [1..3] of char;\nbegin\n  s[1] := 'a';\n  writeln(s)\nend.";
    undefined_buffer, "--std iso", "",
        "program p;\nvar f: file of real;\nbegin\n  rewrite(f); f^ := 1; put(f);\n  put(f)\nend.";
    no_result, "--checks all", "",
        "function sign(n: integer): integer;\nbegin\n  if n > 0 then sign := 1\nend;\nbegin\n  writeln(sign(-2))\nend.";
    below_minus_maxint, "--std iso", "", "program p;\nvar n: integer;\nbegin\n  n := -maxint;\n  n := n - 1\nend.";
    dispose_nil, "--checks all", "", "var p: ^real;\nbegin\n  p := nil;\n  dispose(p)\nend.";
    dangling_after_much_reuse, "--checks all --max-memory 64K", "",
"var p, q: ^integer; i: integer;
begin
  new(p); q := p; dispose(p);
  for i := 1 to 20000 do begin new(p); p^ := i; dispose(p) end;
  new(p); p^ := 0;
  writeln(q^)
end.";
    disposed_during_an_assignment, "--checks all", "",
"type point = record x, y: integer end;
var p: ^point;
function next: integer;
begin
  dispose(p); next := 1
end;
begin
  new(p);
  p^.y := next
end.";
    inactive_variant, "--std iso", "",
"program p(output);
type kind = (circle, square);
var s: record case k: kind of circle: (r: real); square: (side: real) end;
begin
  s.k := circle; s.r := 1;
  writeln(s.side)
end.";
    inactive_variant_of_a_copy_with_no_tag, "--std iso", "",
"program p(output);
var a, b: record id: char; case boolean of true: (i: integer); false: (r: real) end;
begin
  b.r := 1; a.i := 1; b := a;
  writeln(b.i, b.r)
end.";
    fixed_variant, "--std iso", "",
"program p;
type r = record case t: boolean of true: (i: integer); false: () end;
var q: ^r;
begin
  new(q, true);
  q^.t := false
end.";
    dispose_variants, "--std iso", "",
"program p;
type r = record case t: boolean of true: (i: integer); false: () end;
var q: ^r;
begin
  new(q, true);
  dispose(q)
end.";
    partial_variable, "--std iso", "",
"program p;
type r = record case t: boolean of true: (i: integer); false: () end;
var q: ^r; v: r;
begin
  new(q, false); q^.t := false;
  v := q^
end.";
    disposed_while_referred_to, "--checks all", "",
        "var p: ^integer;\nprocedure drop(var n: integer);\nbegin\n  dispose(p)\nend;\nbegin\n  new(p); p^ := 1; drop(p^)\nend.";
    buffer_changed_while_referred_to, "--std iso", "",
        "program p;\nvar f: file of record n: integer end;\nbegin\n  rewrite(f);\n  with f^ do begin n := 1; put(f) end\nend.";
    variant_changed_while_referred_to, "--std iso", "",
"program p;
var v, w: record case t: boolean of true: (i: integer); false: (c: char) end;
procedure change(var n: integer);
begin
  v := w
end;
begin
  w.t := false; v.t := true; change(v.i)
end.";
}

#[test]
fn references_end_with_their_call_their_with_statement_or_a_goto() {
    let source = "program p(output);
        label 1, 2;
        type r = record n: integer end;
        var q: ^r;
        procedure use(var n: integer); begin n := 1 end;
        procedure leave(var n: integer); begin goto 1 end;
        begin
          new(q); use(q^.n); dispose(q);
          new(q); with q^ do n := 1; dispose(q);
          new(q); leave(q^.n);
          1: dispose(q);
          new(q); with q^ do goto 2;
          2: dispose(q); write('done')
        end.";
    assert_eq!(output(source, "--std iso", ""), "done");
}

#[test]
fn a_variant_with_no_tag_may_be_filled_by_copying_a_field() {
    let source = "program p(output);
        type pair = array [1..2] of integer; u = record case boolean of true: (a: pair); false: (b: pair) end;
        var x, y: u; t: pair;
        begin
          x.a[1] := 1; x.a[2] := 2; t := x.a; y.b := t; y.b[1] := 5; write(y.b[2]:1);
          x := y; write(x.b[1]:1)
        end.";
    assert_eq!(output(source, "--std iso", ""), "25");
}

#[test]
fn strings_and_growable_arrays_start_out_usable() {
    let source = "var s: ansistring; a: array of integer;
        begin s := s + 'x'; write(length(a)); setlength(a, 2); write(s, a[1]) end.";
    assert_eq!(output(source, "--checks all", ""), "0x0");
}

#[test]
fn no_road_leads_below_minus_maxint() {
    for statement in
        ["n := pred(-maxint)", "n := trunc(-9223372036854775808.0)", "n := round(-9223372036854775808.0)", "read(n)"]
    {
        let sandbox = Sandbox::new(format!("program p(input); var n: integer; begin {statement} end."));
        assert!(sandbox.run("--std iso", i64::MIN.to_string()).err.contains("too large"), "{statement}");
    }
}
