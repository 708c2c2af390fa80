{ Conway's game of life: two-dimensional arrays, and assigning them whole. }
program life;
const last = 127;
type board = array [0..last, 0..last] of boolean;
var
  now, next: board;
  generation, x, y, alive: integer;

function neighbours(x, y: integer): integer;
var dx, dy, count: integer;
begin
  count := 0;
  for dx := -1 to 1 do
    for dy := -1 to 1 do
      if ((dx <> 0) or (dy <> 0)) and now[(x + dx) and last, (y + dy) and last] then count := count + 1;
  neighbours := count
end;

begin
  for x := 0 to last do
    for y := 0 to last do now[x, y] := (x * x + 7 * y + x * y) mod 5 < 2;
  for generation := 1 to 600 do begin
    for x := 0 to last do
      for y := 0 to last do
        case neighbours(x, y) of
          2: next[x, y] := now[x, y];
          3: next[x, y] := true
        else next[x, y] := false
        end;
    now := next
  end;
  alive := 0;
  for x := 0 to last do
    for y := 0 to last do alive := alive + ord(now[x, y]);
  writeln(alive)
end.
