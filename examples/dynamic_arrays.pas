{ code_Id and code_P: arrays whose bounds are in a descriptor. }
program dynamicarrays(output);

function sum(var numbers: array [low..high: integer] of integer): integer;
var i, total: integer;
begin
  total := 0;
  for i := low to high do total := total + numbers[i];
  sum := total
end;

procedure squares(n: integer);
var i: integer;
    table: array [1..n] of integer;
begin
  for i := 1 to n do table[i] := i * i;
  writeln('the first ', n:1, ' squares add up to ', sum(table):1)
end;

begin
  squares(3);
  squares(5)
end.
