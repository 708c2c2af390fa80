{ Calls: the towers of Hanoi, Ackermann's function, and a merge sort in nested routines. }
program recursion;
const size = 100000;
type list = array [1..size] of integer;
var
  data: list;
  moves, round, i: integer;

procedure hanoi(discs, source, target, spare: integer);
begin
  if discs > 0 then begin
    hanoi(discs - 1, source, spare, target);
    moves := moves + 1;
    hanoi(discs - 1, spare, target, source)
  end
end;

function ackermann(m, n: integer): integer;
begin
  if m = 0 then ackermann := n + 1
  else if n = 0 then ackermann := ackermann(m - 1, 1)
  else ackermann := ackermann(m - 1, ackermann(m, n - 1))
end;

procedure mergeSort(var a: list);
var spare: list;

  procedure sort(low, high: integer);
  var middle, left, right, k: integer;
  begin
    if low < high then begin
      middle := (low + high) div 2;
      sort(low, middle); sort(middle + 1, high);
      left := low; right := middle + 1;
      for k := low to high do
        if (right > high) or (left <= middle) and (a[left] <= a[right]) then begin
          spare[k] := a[left]; left := left + 1
        end
        else begin
          spare[k] := a[right]; right := right + 1
        end;
      for k := low to high do a[k] := spare[k]
    end
  end;

begin
  sort(1, size)
end;

begin
  moves := 0;
  hanoi(24, 1, 2, 3);
  for round := 1 to 10 do begin
    for i := 1 to size do data[i] := (i * 7919 + round) mod 100003 * 331 mod 65521;
    mergeSort(data)
  end;
  writeln(moves, ' ', ackermann(3, 9), ' ', data[size div 2])
end.
