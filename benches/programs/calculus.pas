{ Reals: an escape-time picture, and integration of a function that is passed as a value. }
program calculus;
type curve = function(x: double): double;
var row, column, inside: integer;

function escapes(cx, cy: double): boolean;
var x, y, t: double; n: integer;
begin
  x := 0; y := 0; n := 0;
  while (n < 200) and (x * x + y * y <= 4) do begin
    t := x * x - y * y + cx;
    y := 2 * x * y + cy;
    x := t;
    inc(n)
  end;
  escapes := n < 200
end;

function circle(x: double): double;
begin
  circle := sqrt(1 - x * x)
end;

function cubic(x: double): double;
begin
  cubic := ((x - 2) * x + 3) * x - 1
end;

function integral(f: curve; steps: integer): double;
var i: integer; sum: double;
begin
  sum := 0;
  for i := 1 to steps do sum := sum + f((i - 0.5) / steps);
  integral := sum / steps
end;

begin
  inside := 0;
  for row := 0 to 799 do
    for column := 0 to 999 do
      if not escapes(column / 256 - 2.5, row / 256 - 1.5) then inc(inside);
  writeln(inside, ' ', 4 * integral(@circle, 10000000):1:6, ' ', integral(@cubic, 10000000):1:6)
end.
