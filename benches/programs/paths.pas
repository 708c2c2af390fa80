{ Shortest paths: growable arrays of records, and a heap in nested routines. }
program paths;
const towns = 20000;
type
  road = record target, cost: integer end;
var
  roads: array of array of road;
  i, k, seed, total: integer;

function farthest(start: integer): integer;
var
  best: array of integer;
  queue: array of road;
  size, i, worst: integer;
  here, there: road;

  procedure put(item: road);
  var at: integer;
  begin
    inc(size); at := size;
    while (at > 1) and (queue[at div 2].cost > item.cost) do begin
      queue[at] := queue[at div 2]; at := at div 2
    end;
    queue[at] := item
  end;

  function take: road;
  var at, child: integer;
  begin
    take := queue[1]; dec(size); at := 1; child := 2;
    while child <= size do begin
      if (child < size) and (queue[child + 1].cost < queue[child].cost) then inc(child);
      if queue[child].cost >= queue[size + 1].cost then break;
      queue[at] := queue[child]; at := child; child := 2 * at
    end;
    queue[at] := queue[size + 1]
  end;

begin
  setlength(best, towns); setlength(queue, 6 * towns);
  for i := 0 to high(best) do best[i] := 1000000000;
  size := 0; worst := 0; best[start] := 0;
  here.target := start; here.cost := 0; put(here);
  while size > 0 do begin
    here := take;
    if here.cost = best[here.target] then begin
      worst := here.cost;
      for i := 0 to high(roads[here.target]) do begin
        there := roads[here.target][i];
        there.cost := there.cost + here.cost;
        if there.cost < best[there.target] then begin best[there.target] := there.cost; put(there) end
      end
    end
  end;
  farthest := worst
end;

begin
  seed := 3; total := 0;
  setlength(roads, towns, 5);
  for i := 0 to towns - 1 do
    for k := 0 to 4 do begin
      seed := (seed * 1291 + 4621) mod 1000003;
      roads[i, k].target := seed mod towns;
      roads[i, k].cost := 1 + seed div towns
    end;
  for i := 1 to 60 do total := total + farthest(i);
  writeln(total)
end.
