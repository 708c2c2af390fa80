{$mode objfpc}{$H+}
type pair = record key, value: string end; list = array of string;
var s, t: string; p, q: pair; a, b: list; i: integer; sh: shortstring; fixed: array[1..2] of string; other: array[1..2] of string;
procedure change(v: string); begin s[1] := 'X'; writeln(v) end;
procedure grow(var v: string); begin v += '+' end;
procedure touch(r: pair); begin r.key[1] := '?'; r.value += 'z'; writeln(r.key, r.value) end;
procedure each(v: array of string); begin v[0] += 'o'; writeln(v[0], length(v)) end;
function both(const x, y: string): pair; begin result.key := x; result.value := y end;
function same(const x: string): string; begin result := x end;
begin
  s := 'abc'; s += 'd'; change(s); writeln(s);
  t := s; grow(t); grow(s); grow(s); writeln(s, t);
  p := both(s, t); q := p; q.key += 'k'; touch(p); writeln(p.key, p.value, q.key, both('l', 'r').value);
  setlength(a, 2); a[0] := s; a[1] := a[0]; a[1] += 'w'; b := copy(a); b[0][1] := '_'; writeln(a[0], a[1], b[0], s);
  each(a); writeln(a[0]); each(['p', 'qq']);
  fixed[1] := s + 'f'; other := fixed; other[1] += 'g'; writeln(fixed[1], other[1]);
  t := same(s); t[1] := 'y'; writeln(s, t); sh := 'short'; t := same(sh); sh[1] := 'S'; writeln(t, sh);
  s := ''; for i := 1 to 300 do s += 'ab'; sh := s; writeln(length(s), ' ', length(sh), ' ', low(s), ' ', high(s));
  s := 'ab'; s := s + s + s; writeln(s); setlength(s, 0); writeln(s = '', length(s));
  b := a; setlength(b, 3); b[0] += '!'; writeln(a[0], b[0], length(a));
  for s in b do write('<', s, '>'); writeln
end.
