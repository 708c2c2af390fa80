program expressions(output);
var a, b, c: integer;
begin
  b := 3; c := 4;
  a := b + b * c;
  c := (a - b) * -c;
  writeln(a, ' ', c)
end.
