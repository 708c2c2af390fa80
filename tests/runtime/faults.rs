//! The words of each run-time error. A row is: name, flags, input, program.

use crate::{Sandbox, failures};

failures! { "prog.pas":
    index_with_calls, "", "",
"var a: array [1..10] of integer;
procedure fill(last: integer; note: string);
var i: integer;
begin
  for i := 1 to last do
    a[i] := 0
end;
procedure start(var x: real; c: char);
begin
  fill(11, 'it''s')
end;
var r: real;
begin
  r := 2.5;
  start(r, 'y')
end.";
    index_of_letters, "", "!", "var n: array ['a'..'z'] of integer; c: char;\nbegin\n  read(c);\n  n[c] := 1\nend.";
    index_of_a_run_time_array, "", "",
        "procedure p(n: integer);\nvar t: array [1..n] of integer;\nbegin\n  t[n + 1] := 0\nend;\nbegin p(3) end.";
    index_of_an_empty_array, "", "", "var a: array of integer;\nbegin\n  a[0] := 1\nend.";
    subrange, "", "13", "var month: 1..12; n: integer;\nbegin\n  read(n);\n  month := n\nend.";
    successor, "", "", "var c: (red, green, blue);\nbegin\n  c := blue;\n  c := succ(c)\nend.";
    set_member, "", "12", "var s: set of 0..9; n: integer;\nbegin\n  read(n);\n  s := [1, n]\nend.";
    no_case, "--std iso", "",
        "program p;\nvar c: (red, green, blue);\nbegin\n  c := blue;\n  case c of red, green: end\nend.";
    overflow, "", "", "var f, i: int64;\nbegin\n  f := 1;\n  for i := 1 to 30 do\n    f := f * i\nend.";
    real_overflow, "", "", "var x: real;\nbegin\n  x := 1e200;\n  x := x * x\nend.";
    division_by_zero, "", "0", "var n: integer;\nbegin\n  read(n);\n  writeln(10 div n)\nend.";
    negative_modulus, "--std iso", "", "program p;\nvar n: integer;\nbegin\n  n := -3;\n  n := 7 mod n\nend.";
    real_too_large, "", "1e30", "var x: real;\nbegin\n  read(x);\n  writeln(round(x))\nend.";
    negative_root, "", "-4", "var x: real;\nbegin\n  read(x);\n  writeln(sqrt(x))\nend.";
    no_logarithm, "", "0", "var x: real;\nbegin\n  read(x);\n  writeln(ln(x))\nend.";
    nil_pointer, "", "", "var p: ^integer;\nbegin\n  p := nil;\n  p^ := 1\nend.";
    nil_procedure, "", "", "var p: procedure;\nbegin\n  p := nil;\n  p\nend.";
    disposed_twice, "", "", "var p, q: ^integer;\nbegin\n  new(p); q := p;\n  dispose(p);\n  dispose(q)\nend.";
    not_allocated, "", "", "var p: ^integer; n: integer;\nbegin\n  p := @n;\n  dispose(p)\nend.";
    negative_length, "", "-1", "var a: array of real; n: integer;\nbegin\n  read(n);\n  setlength(a, n)\nend.";
    field_width, "--std iso", "", "program p(output);\nvar w: integer;\nbegin\n  w := 0;\n  writeln(5:w)\nend.";
    field_too_wide, "", "", "var w: int64;\nbegin\n  w := 5000000000;\n  writeln(5:w)\nend.";
    decimals, "--std iso", "", "program p(output);\nvar d: integer;\nbegin\n  d := 0;\n  writeln(2.5:4:d)\nend.";
    within_the_library, "", "", "uses sysutils;\nbegin\n  writeln(strtoint('ten'))\nend.";

    endless_loop, "--max-steps 1000", "", "var i: integer;\nbegin\n  i := 0;\n  while i < 10 do i := i * 2\nend.";
    endless_recursion, "--max-memory 1M", "",
        "function depth(n: integer): integer;\nbegin\n  depth := depth(n + 1) + 1\nend;\nbegin\n  writeln(depth(0))\nend.";
    endless_allocation, "--max-memory 1M", "",
        "var p: ^real;\nbegin\n  while true do\n    new(p)\nend.";
    huge_variables, "", "", "var a: array [1..1000000000] of boolean;\nbegin\n  a[1] := true\nend.";
    huge_length, "", "", "var a: array of real;\nbegin\n  setlength(a, 1000000000)\nend.";
    no_room_to_load, "--max-memory 16", "", "begin\n  writeln('hello')\nend.";

    letters_for_a_number, "", "twelve", "var n: integer;\nbegin\n  readln(n)\nend.";
    real_for_an_integer, "", "2.5", "var n: integer;\nbegin\n  readln(n)\nend.";
    commas_between_numbers, "", "1,2", "var m, n: integer;\nbegin\n  readln(m, n)\nend.";
    decimal_comma, "", "3,5", "var x: real;\nbegin\n  readln(x)\nend.";
    number_too_large, "", "99999999999999999999", "var n: int64;\nbegin\n  readln(n)\nend.";
    past_the_end, "--std iso", "1", "program p(input);\nvar m, n: integer;\nbegin\n  read(m, n)\nend.";
    file_not_found, "", "", "var f: text;\nbegin\n  assign(f, 'scores.txt');\n  reset(f)\nend.";
    no_directory, "", "", "begin\n  chdir('data')\nend.";
    file_not_allowed, "", "", "var f: text;\nbegin\n  assign(f, '../scores.txt');\n  rewrite(f)\nend.";
    file_without_a_name, "", "", "var f: text;\nbegin\n  reset(f)\nend.";
    file_never_written, "--std iso", "", "program p;\nvar f: text;\nbegin\n  reset(f)\nend.";
    file_not_open, "", "", "var f: text;\nbegin\n  assign(f, 'a.txt');\n  writeln(f, 1)\nend.";
    file_still_open, "", "", "var f: text;\nbegin\n  assign(f, 'a.txt'); rewrite(f);\n  erase(f)\nend.";
    file_not_for_reading, "", "", "var f: text;\nbegin\n  assign(f, 'a.txt'); rewrite(f);\n  readln(f)\nend.";
    file_not_for_writing, "", "", "var f: text;\nbegin\n  assign(f, 'prog.pas'); reset(f);\n  writeln(f)\nend.";
    file_of_the_wrong_kind, "", "", "var f: file of real;\nbegin\n  assign(f, '');\n  reset(f)\nend.";
    file_position, "", "", "var f: file of real;\nbegin\n  rewrite(f);\n  seek(f, filepos(f) - 1)\nend.";
    file_foreign, "", "", "var f: file of real;\nbegin\n  assign(f, 'prog.pas');\n  reset(f)\nend.";
    file_of_another_type, "", "",
"var f: file of real; g: file of integer;
begin
  assign(f, 'a.dat'); rewrite(f); write(f, 1.5); close(f);
  assign(g, 'a.dat'); reset(g)
end.";
    temporary_file_too_large, "--max-memory 64K", "", "var f: text;\nbegin\n  rewrite(f);\n  while true do writeln(f, 1:999)\nend.";
    ioresult_ignored, "", "", "var f: text;\nbegin\n  assign(f, 'a.txt');\n  {$I-} reset(f); {$I+}\n  writeln('open')\nend.";
}

failures! { "prog.p":
    listing_out_of_range, "--machine wilhelm --max-memory 8K", "", "ssp 5\nldc r 2.5\nldc i 11\nchk 1 10\nstp";
    listing_with_calls, "--machine wilhelm --max-memory 8K", "", "ssp 5\nmst 0\ncup 0 p\nstp\np: ldc i 1\nldc i 0\ndiv i\nretp";
    listing_stack_underflow, "--machine wilhelm --max-memory 8K", "", "ldc i 1\nadd i\nstp";
    listing_stack_overflow, "--machine wilhelm --max-memory 8K", "", "l: ldc i 1\nujp l";
    listing_outside_store, "--machine wilhelm --max-memory 8K", "", "ldc a 5000\nind i\nstp";
    listing_outside_code, "--machine wilhelm --max-memory 8K", "", "ldc i 9\nixj l\nl: stp";
    listing_past_the_end, "--machine wilhelm --max-memory 8K", "", "ldc i 1\nixj l\nl: stp";
    listing_broken_link, "--machine wilhelm --max-memory 8K", "", "ldc i 0\nldc i 7\nlda 1 0\nstp";
    listing_wrong_size, "--machine wilhelm --max-memory 8K", "", "ssp 6\nldc a 5\nldc i 2\nnew\nldo a 5\nldc i 3\ndsp\nstp";
    listing_meaningless, "--machine wilhelm --max-memory 8K", "", "ssp 5\nald 0 5000000000 1\nstp";
}

#[test]
fn the_output_so_far_is_kept_and_the_error_can_be_json() {
    let run = Sandbox::new("var n: integer;\nbegin\n  write('so far'); read(n);\n  write(1 div n)\nend.")
        .run("--format json", "0");
    let error: serde_json::Value = serde_json::from_str(&run.err).unwrap();
    assert_eq!((run.status, &run.out[..]), (3, &b"so far"[..]));
    assert_eq!((error["code"].as_str(), error["line"].as_u64()), (Some("division-by-zero"), Some(4)));
}

#[test]
fn arguments_are_shown_in_pascal_notation() {
    let source = "type colour = (red, green, blue); point = record x, y: integer end; row = array [1..99] of integer;
  letters = set of char; word3 = packed array [1..3] of char; link = ^point; list = array of real;
procedure p(c: colour; at: point; var r: row; s: letters; w: word3; l: link; b: boolean; t: ansistring; d: list);
begin
  at.x := 1 div at.y
end;
var at: point; r: row; d: list;
begin
  at.x := 3; at.y := 0; r[2] := 7; setlength(d, 2); d[1] := 0.5;
  p(green, at, r, ['a'..'e', 'x'], 'abc', nil, true, 'a'#10, d)
end.";
    insta::assert_snapshot!(Sandbox::new(source).failure("", ""));
}
