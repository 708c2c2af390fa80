{ machines: antwerp kentucky uco }
{$mode iso}
program iso(output);
type shape = record case round: boolean of true: (radius: real); false: (width, height: integer) end;
var
  i: integer;
  s: shape;
  p: ^shape;
begin
  for i := -3 to 3 do write(i mod 3:2);
  writeln(true, 42, 'abcdef':3, false:3, round(2.5):2, round(-0.5):3);
  i := 2;
  writeln('abcdef':i, true:i, 1.5:10);
  s.round := true;
  s.radius := 1.5;
  new(p, false);
  p^.round := false;
  p^.width := 3;
  writeln(s.radius:4:1, p^.width)
end.
