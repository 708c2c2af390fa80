{$mode objfpc}{$modeswitch nestedprocvars}
function apply(function f(n: integer): integer; n: integer): integer; begin apply := f(n) end;
procedure outer(k: integer);
  function shifted(n: integer): integer; begin shifted := n + k end;
begin writeln(apply(@shifted, 4)) end;
begin outer(3) end.
