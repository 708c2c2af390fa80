{ machines: antwerp kentucky uco }
{ input: 3 -14|2.5e1| }
program text;
var
  a, b, i: integer;
  x: real;
  c: char;
  word5: packed array [1..5] of char;
begin
  readln(a, b);
  read(x);
  readln;
  writeln('It''s \ ; {} ñ', a, ' ', b:6, b:a, 0:2, -2147483647 - 1);
  word5 := 'apple';
  c := '''';
  writeln(word5, word5:7, 'pear':6, 'fig':a + 2, c, c:a, '\', #9, '.');
  writeln(a > b, a < b, true:6, (a = b):a + 4);
  writeln(x:0:1, x / 8:8:2, -x:7:0, 0.125:0:2, 9.999:6:2, x:b:3, -0.5:5:1, 1e6:0:1);
  writeln(x:10, -x / 1000:12, 0.0:9, 9.96:9);
  writeln(sqrt(x):0:3, ' ', exp(1):0:4, ' ', exp(-3):0:4, ' ', ln(x):0:4, ' ', arctan(-2):0:4, ' ', abs(-x):0:1);
  for i := -4 to 7 do write(sin(i):7:3, cos(i):7:3);
  writeln;
  writeln(round(2.5), round(3.5), round(-2.6), trunc(-2.6), trunc(x / a))
end.
