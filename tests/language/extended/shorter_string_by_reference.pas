var names: array [1..2] of string[10]; i: integer;
procedure shout(var s: string); begin s := upcase(s) + '!' end;
function take(var s: string): char; begin take := s[1]; delete(s, 1, 1) end;
procedure swap(var a, b: string); var t: string; begin t := a; a := b; b := t end;
begin
  names[1] := 'ann'; names[2] := 'bob';
  for i := 1 to 2 do shout(names[i]);
  swap(names[1], names[2]);
  writeln(take(names[1]), take(names[1]), ' ', names[1], ' ', names[2])
end.
