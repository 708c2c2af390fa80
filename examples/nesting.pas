{ Static links and code_A: an inner procedure reaches the parameters of the one around it. }
program nesting(output);
var moves: integer;

procedure hanoi(discs: integer; var count: integer);

  procedure shift(n, source, target: integer);
  begin
    if n > 0 then
    begin
      shift(n - 1, source, 6 - source - target);
      count := count + 1;
      if n = discs then writeln('move ', count:1, ' takes the largest disc to peg ', target:1);
      shift(n - 1, 6 - source - target, target)
    end
  end;

begin
  count := 0;
  shift(discs, 1, 3)
end;

begin
  hanoi(3, moves);
  writeln(moves:1, ' moves in all')
end.
