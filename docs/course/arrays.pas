program arrays(output);
var i, j: integer;
    m: array [1..3, 2..5] of integer;
    n: array [-1..1, 1..2] of integer;
begin
  i := 2; j := 1;
  m[i, 4] := 7;
  n[j, i] := 9;
  writeln(m[2, 4], ' ', n[1, 2])
end.
