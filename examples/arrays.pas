{ code_I: indexing an array whose bounds the compiler knows. It prints Pascal's triangle. }
program arrays(output);
var row, column: integer;
    triangle: array [1..5, 0..5] of integer;
begin
  for row := 1 to 5 do
  begin
    triangle[row, 0] := 0;
    for column := 1 to row do
    begin
      if column = row then
        triangle[row, column] := 1
      else
        triangle[row, column] := triangle[row - 1, column - 1] + triangle[row - 1, column];
      write(triangle[row, column]:3)
    end;
    writeln
  end
end.
