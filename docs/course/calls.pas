program calls(output);
var total: integer;

procedure add(var sum: integer; amount: integer);
begin
  sum := sum + amount
end;

function square(n: integer): integer;
begin
  square := n * n
end;

begin
  total := 1;
  add(total, 2);
  add(total, square(total));
  writeln(total)
end.
