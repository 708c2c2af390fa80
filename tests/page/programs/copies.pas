program copies(output);
type
  row = array [1..10] of real;
  colour = (red, green, blue);
var
  a, b: row;
  name: string;
  long: ansistring;
  some: set of colour;
  i: integer;
begin
  for i := 1 to 10 do a[i] := i / 2;
  b := a;
  a[2] := 0;
  name := 'Ada Lovelace';
  long := name + '!';
  some := [red, green]
end.
