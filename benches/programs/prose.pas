{ Strings: builds sentences, cuts them into words, and counts those in a hash table. }
program prose;
const slots = 4093;
var
  words: array [0..slots - 1] of string[20];
  counts: array [0..slots - 1] of integer;
  line: ansistring;
  round, i, seed, kinds, mirrors: integer;

function reversed(s: string): string;
var i: integer; c: char;
begin
  for i := 1 to length(s) div 2 do begin
    c := s[i]; s[i] := s[length(s) + 1 - i]; s[length(s) + 1 - i] := c
  end;
  reversed := s
end;

procedure note(const word: string);
var i, slot: integer;
begin
  slot := 0;
  for i := 1 to length(word) do slot := (slot * 31 + ord(upcase(word[i]))) mod slots;
  while (counts[slot] > 0) and (words[slot] <> word) do slot := (slot + 1) mod slots;
  if counts[slot] = 0 then begin words[slot] := word; inc(kinds) end;
  inc(counts[slot]);
  if word = reversed(word) then inc(mirrors)
end;

begin
  seed := 11; kinds := 0; mirrors := 0;
  for round := 1 to 100000 do begin
    line := '';
    for i := 1 to 60 do begin
      seed := (seed * 205 + 29573) mod 139968;
      if i mod 6 = 0 then line := line + ' ' else line := line + chr(ord('a') + seed div 100 mod 4)
    end;
    while line <> '' do begin
      i := pos(' ', line);
      note(copy(line, 1, i - 1));
      delete(line, 1, i)
    end
  end;
  writeln(kinds, ' ', mirrors)
end.
