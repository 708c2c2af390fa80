var s: string; i: integer; t: ansistring;
function cnt(s: string): integer; var i: integer; begin i := 1; while (i <= 10) and (s[i] <> ' ') do inc(i); cnt := i end;
begin s := 'ab'; s[3] := 'c'; writeln(s, length(s)); for i := 1 to length(s) + 1 do write(s[i]); writeln; writeln(cnt('ab cd')); s := ''; if s[1] = 'a' then writeln('stale') end.
