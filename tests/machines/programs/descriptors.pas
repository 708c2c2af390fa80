{ machines: antwerp madrid kentucky }
program descriptors;
var
  copied, untouched, diagonal, opened: integer;
  numbers: array [3..7] of integer;

function spend(a: array [low..high: integer] of integer; var b: array [first..last: integer] of integer): integer;
var i, sum: integer;
begin
  for i := low to high do begin a[i] := a[i] * 2; sum := sum + a[i] - b[i] mod 3 end;
  b[last] := -1;
  spend := sum
end;

function trace(n: integer): integer;
var
  square: array [1..n, -1..n] of integer;
  flags: array [2..n + 2] of record isSet: boolean; weight: integer end;
  i, sum: integer;
begin
  for i := 1 to n do begin square[i, i] := i * i; flags[i + 1].isSet := odd(i) end;
  for i := 1 to n do if flags[i + 1].isSet then sum := sum + square[i, i] + square[i, -1] + flags[i + 2].weight;
  if n > 1 then sum := 10 * sum + trace(n - 1);
  trace := sum
end;

function last(const a: array of integer): integer;
begin
  last := 100 * length(a) + a[high(a)]
end;

begin
  for copied := 3 to 7 do numbers[copied] := copied;
  copied := spend(numbers, numbers);
  untouched := numbers[3];
  diagonal := trace(3);
  opened := last(numbers)
end.
