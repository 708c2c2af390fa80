{ Sets and backtracking: counts the ways to finish a sudoku. }
program sudoku;
const
  start = '.....6....59.....82....8....45........3........6..3.54...325..6..................';
  enough = 60000;
type digits = set of 1..9;
var
  grid: array [0..80] of 0..9;
  rows, columns, boxes: array [0..8] of digits;
  puzzle: string;
  i, solutions: integer;

procedure toggle(cell, digit: integer);
var box: integer;
begin
  box := cell div 27 * 3 + cell mod 9 div 3;
  if digit in boxes[box] then begin
    exclude(rows[cell div 9], digit); exclude(columns[cell mod 9], digit); exclude(boxes[box], digit)
  end
  else begin
    rows[cell div 9] := rows[cell div 9] + [digit];
    columns[cell mod 9] := columns[cell mod 9] + [digit];
    boxes[box] := boxes[box] + [digit]
  end
end;

procedure fill(cell: integer);
var free: digits; digit: integer;
begin
  if cell > 80 then inc(solutions)
  else if grid[cell] <> 0 then fill(cell + 1)
  else begin
    free := [1..9] - rows[cell div 9] - columns[cell mod 9] - boxes[cell div 27 * 3 + cell mod 9 div 3];
    for digit := 1 to 9 do
      if (digit in free) and (solutions < enough) then begin
        toggle(cell, digit); fill(cell + 1); toggle(cell, digit)
      end
  end
end;

begin
  puzzle := start;
  for i := 0 to 80 do
    if puzzle[i + 1] <> '.' then begin
      grid[i] := ord(puzzle[i + 1]) - ord('0');
      toggle(i, grid[i])
    end;
  solutions := 0;
  fill(0);
  writeln(solutions)
end.
