{ code_R and code_L: expressions and assignments. }
program expressions(output);
var a, b, c: integer;
    mean: real;
begin
  b := 3;
  c := 4;
  a := b + b * c;
  mean := (a + b + c) / 3;
  writeln('a = ', a:1, ', mean = ', mean:4:2)
end.
