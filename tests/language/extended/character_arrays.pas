var z: array[0..7] of char; o: array[1..5] of char; p: packed array[1..5] of char; s: string; i: integer;
const vowels: array[1..5] of char = 'aeiou'; digits: array[0..3] of char = ('0', '1', '2', '3'); title = 'Pascal';
begin
  z := 'abc'; writeln(z, '|', z:6, '|'); s := z; writeln(length(s));
  p := 'hello'; o := p; writeln(o, p = 'hello', p < 'help!', o = p, o:7);
  s := o; writeln(s, length(s), length(o)); s := 'ab'; o := s; for i := 1 to 5 do write(ord(o[i]), ' '); writeln;
  writeln(vowels, digits, title[2], pos('i', vowels), vowels + '!');
  readln(o); writeln(o); readln(z); writeln(z); writeln(z = 'xy')
end.
