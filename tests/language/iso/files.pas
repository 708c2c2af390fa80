{ Text and typed files, with their buffer variables. }
program files(input, output);
type entry = record key: 1..99; name: packed array [1..3] of char end;
var notes: array [1..2] of text; entries: file of entry; reals: file of real;
    e: entry; i: integer; x: real; c: char;

procedure copy(var from, onto: text);
begin
  while not eof(from) do
  begin
    while not eoln(from) do begin onto^ := from^; put(onto); get(from) end;
    readln(from); writeln(onto, '$')
  end
end;

function roundabout(n: integer): integer;
var scratch: file of integer;
begin
  rewrite(scratch); write(scratch, n); reset(scratch);
  if n > 0 then roundabout := roundabout(n - 1) + scratch^ else roundabout := 0
end;

begin
  read(i, x, c); readln; writeln(i, x, c:2, x:8:3, x:10, true, 'a':3);
  i := 1; rewrite(notes[i]); copy(input, notes[i]); write(notes[i], 'unfinished');
  reset(notes[1]); copy(notes[1], output);
  rewrite(entries);
  for i := 1 to 2 do begin entries^.key := i; entries^.name := 'abc'; put(entries) end;
  reset(entries); read(entries, e); writeln(e.key:1, entries^.key:2, entries^.name, eof(entries):6);
  rewrite(reals); write(reals, 1, 2.5); reset(reals); read(reals, x); writeln(x + reals^:3:1);
  writeln(roundabout(4):1)
end.
