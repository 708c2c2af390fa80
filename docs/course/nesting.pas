program nesting(output);
var calls: integer;

function power(base, exponent: integer): integer;

  function times(n: integer): integer;
  begin
    calls := calls + 1;
    if n = 0 then
      times := 1
    else
      times := base * times(n - 1)
  end;

begin
  power := times(exponent)
end;

begin
  calls := 0;
  writeln(power(2, 3), ' in ', calls, ' calls')
end.
