function f(n: integer): integer; var r: integer; begin f := n; if n > 0 then f := f + f(n - 1); inc(f); end;
function s(n: integer): string; begin str(n, s); s := s + 'x'; s[1] := 'y'; end;
function rd: integer; begin readln(rd) end;
type v = record a: integer end;
function m: v; begin with m do a := 3 end;
begin writeln(f(3), s(12), rd, m.a) end.
