{ code for if, while, repeat, for and case: the Collatz steps from each of 1 to 6. }
program loops(output);
var start, n, steps: integer;
begin
  for start := 1 to 6 do
  begin
    n := start;
    steps := 0;
    while n > 1 do
    begin
      if odd(n) then n := 3 * n + 1 else n := n div 2;
      steps := steps + 1
    end;
    write(start:1, ' takes ');
    case steps of
      0: writeln('no step');
      1: writeln('one step');
      2, 3, 4, 5, 6, 7, 8: writeln(steps:1, ' steps')
    end
  end;
  repeat
    steps := steps - 3
  until steps < 3;
  writeln(steps:1)
end.
