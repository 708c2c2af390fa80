{ Dynamic programming: the edit distance of two strings, in a table. }
program distance;
const size = 600;
var
  table: array [0..size, 0..size] of integer;
  first, second: ansistring;
  round, i, seed, total: integer;

function least(a, b: integer): integer;
begin
  if a < b then least := a else least := b
end;

function edits(const a, b: ansistring): integer;
var i, j: integer;
begin
  for i := 0 to length(a) do table[i, 0] := i;
  for j := 0 to length(b) do table[0, j] := j;
  for i := 1 to length(a) do
    for j := 1 to length(b) do
      table[i, j] := least(least(table[i - 1, j], table[i, j - 1]) + 1, table[i - 1, j - 1] + ord(a[i] <> b[j]));
  edits := table[length(a), length(b)]
end;

begin
  seed := 5; total := 0;
  for round := 1 to 100 do begin
    first := ''; second := '';
    for i := 1 to size do begin
      seed := (seed * 171 + 11) mod 30269;
      first := first + chr(ord('a') + seed mod 4);
      second := second + chr(ord('a') + seed div 7 mod 4)
    end;
    total := total + edits(first, second)
  end;
  writeln(total)
end.
