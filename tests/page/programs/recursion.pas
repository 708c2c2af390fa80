program recursion(output);
var total: integer;

procedure sum(var result: integer; limit: integer);

  function down(n: integer): integer;
  begin
    if n = 0 then
      down := limit
    else
      down := n + down(n - 1)
  end;

begin
  result := down(2)
end;

begin
  sum(total, 10);
  writeln(total)
end.
