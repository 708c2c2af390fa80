program test;
type t = array[1..3] of integer; u = array[1..3] of integer; pnode = ^node; node = record v: integer; next: ^node end;
var a: t; b: u; c: array[1..3] of integer; test2: integer; p: pnode; q: ^node; s: string[10]; l: longint; r: real; d: double;
procedure f(var x: t); begin x[1] := 9 end;
procedure g(var x: string); begin x := 'changed' end;
procedure h(var x: double); begin x := 1 end;
function max(a, b: integer): integer; begin if a > b then max := a else max := b end;
procedure swap(var a, b: integer); var swap: integer; begin swap := a; a := b; b := swap end;
var st: string;
begin
  a[1] := 1; b := a; c := b; f(c); writeln(c[1]); new(p); q := p; new(q^.next); p^.next^.v := 3; p := q^.next; writeln(p^.v);
  g(st); h(r); writeln(st, r:0:0); swap(a[1], c[1]); writeln(a[1], max(a[1], 3));
  with p^ do begin v := 4; next := nil end; dispose(p); writeln(sizeof(node))
end.
