program strings;
type s5 = string[5]; rec = record n: s5; t: string; end;
var s, t: string; a: s5; c: char; i, code: integer; r: rec; x: real; arr: array[1..3] of s5;
procedure mutate(v: string); begin v[1] := '#'; v := v + '!'; writeln(v) end;
procedure cut(v: s5); begin writeln(v, length(v)) end;
function rep(c: char; n: integer): string; begin if n = 0 then rep := '' else rep := c + rep(c, n - 1) end;
function first5(v: string): s5; begin first5 := v end;
begin
  s := 'hello world'; mutate(s); writeln(s); cut(s); cut('abcdefgh'); cut('x');
  writeln(rep('*', 5), first5(s), first5(s)[2]);
  s[0] := #5; writeln(s); s[0] := chr(7); writeln(s); inc(s[0]); writeln(s); dec(s[0], 2); writeln(s, ord(s[0]));
  writeln(copy(s, 0, 3), '|', copy(s, -1, 3), '|', copy(s, 3, -1), '|', copy(s, 3, 100), '|', copy(s, 7, 1), '|', copy(s,3));
  t := 'abcdef'; delete(t, 0, 2); writeln(t); delete(t, -1, 4); writeln(t); delete(t, 5, 10); writeln(t); delete(t, 9, 1); delete(t, 1, 0); writeln(t);
  insert('XY', t, 0); insert('Z', t, 100); insert('-', t, 3); writeln(t);
  a := 'abc'; insert('12345', a, 2); writeln(a); a := a + 'zz'; writeln(a);
  writeln(pos('', s), pos('l', s), pos('lo', s), pos(s, ''), pos('o', 'foo'));
  writeln('a' < 'B', 'abc' < 'abd', 'abc' = 'abc ', '' < 'a', s > 'h', 'b' > 'abc');
  c := 'x'; s := c + c; s := s + s + s; writeln(s, length(c), length(s + c));
  for i := 1 to 3 do str(i * 1000, arr[i]); writeln(arr[1] + arr[2] + arr[3]);
  r.n := 'toolong'; r.t := r.n + r.n; writeln(r.n, r.t:12, '|', r.t:3, '|');
  val(' 12', i, code); writeln(i, ' ', code); val('12 ', i, code); writeln(i, ' ', code); val('', i, code); writeln(i, ' ', code);
  val('-7', i, code); writeln(i, ' ', code); val('1.5', i, code); writeln(i, ' ', code); val('$1F', i, code); writeln(i, ' ', code);
  val('1e2', x, code); writeln(x:0:1, ' ', code); val('1,5', x, code); writeln(x:0:1, ' ', code); c := '7'; val(c, i, code); writeln(i); val(s[1], i); writeln(i);
  x := 2.5; str(x, s); writeln(s); str(x:8:2, s); writeln(s); str(x:10, s); writeln(s); str(true, s); writeln(s);
  setlength(s, 2); writeln(s, high(s), low(s), high(a), sizeof(s), sizeof(a), sizeof(r));
  s := ''; for c := 'a' to 'e' do s := c + s + upcase(c); writeln(s);
  case s of 'x': writeln(1); 'edcbaABCDE', 'y': writeln(2) else writeln(3) end;
  writeln(concat('a', 'b', c), concat(s), upcase('q'), lowercase('Q'), upcase(s)[1], space(2), hexstr(255, 4), binstr(5, 4))
end.
