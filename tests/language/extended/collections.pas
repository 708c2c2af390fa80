program collections;
var
  i: integer;
  c: char;
  letter: 'a'..'z';
  long: ansistring;
  short: string[10];

procedure measure(a: array of integer);
begin
  writeln(low((a)), ' ', high((a)), ' ', length((a)), ' ', sizeof((a)))
end;

begin
  for i in [] do writeln('an empty set has no member');
  for c in [] do writeln('whatever its type');

  { The loop goes through the string as it was at the start. }
  long := 'abc';
  long := long + 'd';
  for c in long do begin long[3] := 'x'; write(c) end;
  writeln(' ', long);
  short := 'abcd';
  for c in short do begin short[3] := 'x'; write(c) end;
  writeln(' ', short);

  measure([1, 2, 3]);
  letter := 'q';
  writeln(length(letter))
end.
