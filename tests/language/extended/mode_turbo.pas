{$mode tp}
type fn = function(a: integer): integer;
var i, n: integer; g: fn;
function depth: integer; begin inc(n); if n < 3 then depth := depth + 1 else depth := 0 end;
function sq(a: integer): integer; far; begin sq := a * a end;
procedure run(f: fn); begin writeln(f(4)) end;
begin n := 0; writeln(depth); for i := 1 to 10 do begin write(i); i := i + 2 end; writeln; g := sq; run(g); run(sq) end.
