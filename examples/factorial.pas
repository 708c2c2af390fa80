{ Calls: mst, cup and retf, with a frame for each level of the recursion. }
program recursion(output);

function factorial(n: integer): integer;
begin
  if n <= 1 then factorial := 1
  else factorial := n * factorial(n - 1)
end;

begin
  writeln('5! = ', factorial(5):1)
end.
