program control(output);
var a, b: integer;
begin
  a := 12; b := 18;
  if a > b then a := b else b := a + 8;
  while a < b do
    a := a * 2;
  writeln(a, ' ', b)
end.
