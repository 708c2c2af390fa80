program formal(output);

function apply(function f(x: integer): integer; n: integer): integer;
begin
  apply := f(n)
end;

procedure shift(offset: integer);
var y: integer;

  function plus(x: integer): integer;
  begin
    plus := x + offset
  end;

begin
  y := apply(plus, 1);
  writeln(y)
end;

begin
  shift(10)
end.
