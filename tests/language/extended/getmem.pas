type arr = array[1..1000] of integer; var p: ^arr; q: ^integer; i: integer;
begin getmem(p, 10 * sizeof(integer)); for i := 1 to 10 do p^[i] := i; writeln(p^[10]); freemem(p, 10 * sizeof(integer)); getmem(q, sizeof(integer)); q^ := 1; freemem(q) end.
