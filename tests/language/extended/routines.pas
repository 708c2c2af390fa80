{$mode objfpc}
type f = function(x: real): real; action = procedure; vec = array[1..3] of integer; digits = set of 0..9; holder = record run: action end;
var g: f; table: array[1..2] of f; v: vec; h: holder;
function half(x: real): real; begin result := x / 2 end;
function twice(x: real): real; begin result := x * 2 end;
procedure hello; begin write('hi') end;
function apply(k: f; x: real = 8): real; begin result := k(k(x)) end;
function pick(b: boolean): f; begin if b then result := @half else result := @twice end;
procedure show(n: integer); begin write('i', n) end;
procedure show(x: real); begin write('r', x:0:1) end;
procedure show(c: char); begin write('c', c) end;
procedure show(s: string); begin write('s', s) end;
procedure show(a, b: integer); begin write('ii') end;
function rotated(a: vec): vec; begin result[1] := a[2]; result[2] := a[3]; rotated[3] := a[1] end;
function evens(n: integer): digits; begin if n < 0 then evens := [] else evens := [n] + evens(n - 2) end;
procedure sum(const a: vec; out total: integer); begin total := a[1] + a[2] + a[3] end;
function outer(n: integer): integer; procedure inner; begin result := n + 1 end; begin inner end;
var n: integer;
begin
  writeln(assigned(g), g = nil); g := @half; table[1] := g; table[2] := @twice; writeln(g(3):0:1, table[2](3):4:1, apply(@twice):5:1, apply(g, 1):5:2, pick(false)(2):4:1);
  h.run := @hello; h.run; h.run(); writeln;
  show(1); show(1.5); show('a'); show('ab'); show(1, 2); show(length('abc')); writeln;
  v[1] := 1; v[2] := 2; v[3] := 3; v := rotated(rotated(v)); writeln(v[1], v[2], v[3], rotated(v)[1]);
  writeln(4 in evens(8), 3 in evens(8)); sum(rotated(v), n); writeln(n, outer(4))
end.
