program descriptors(output);

procedure table(n: integer);
var t: array [1..n, 1..n] of integer;
begin
  t[2, 1] := 21;
  t[n, n] := 33;
  writeln(t[2, 1], ' ', t[n, n])
end;

begin
  table(3)
end.
