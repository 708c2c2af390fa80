{ mstf, smp and cupi: a function as an argument takes its static link along. }
program procedureparameters(output);

function sum(function term(k: integer): integer; last: integer): integer;
begin
  if last = 0 then sum := 0
  else sum := sum(term, last - 1) + term(last)
end;

procedure multiples(factor: integer);

  function scaled(k: integer): integer;
  begin
    scaled := factor * k
  end;

begin
  writeln('three multiples of ', factor:1, ' add up to ', sum(scaled, 3):1)
end;

begin
  multiples(2);
  multiples(7)
end.
