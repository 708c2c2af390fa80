{ Short strings: sorts names by insertion, and takes them apart a character at a time. }
program names;
const count = 300;
var
  list: array [1..count] of string[12];
  name, backwards: string;
  round, pass, i, j, found: integer;
begin
  found := 0;
  for round := 1 to 150 do begin
    for i := 1 to count do begin
      str((i * 7919 + round) mod 10007, name);
      list[i] := 'k' + name
    end;
    for i := 2 to count do begin
      name := list[i]; j := i;
      while (j > 1) and (list[j - 1] > name) do begin list[j] := list[j - 1]; dec(j) end;
      list[j] := name
    end;
    for pass := 1 to 20 do
      for i := 1 to count do begin
        backwards := ''; name := list[i];
        while name <> '' do begin backwards := name[1] + backwards; delete(name, 1, 1) end;
        if pos('1', backwards) > 0 then inc(found)
      end
  end;
  writeln(found, ' ', list[7])
end.
