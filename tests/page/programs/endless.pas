program endless(output);
var x: real;

function fib(n: integer): integer;
begin
  if n < 2 then fib := n else fib := fib(n - 1) + fib(n - 2)
end;

begin
  x := 1;
  while true do begin
    x := x * 1.001 + fib(5) / 7;
    writeln(x)
  end
end.
