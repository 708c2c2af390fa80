type r = record a: byte; b: longint; c: char end; pr = packed record a: byte; b: longint end;
var a: array[1..4] of longint; b: array[1..4] of integer; c: array[1..4] of byte; f: array[1..2, 1..2] of boolean; s: string; x: array[1..2] of real; rec: r; i: integer; st: set of 1..9; ch: array[1..3] of char;
begin
  fillchar(a, sizeof(a), 255); fillchar(b, sizeof(b), 127); fillchar(c, sizeof(c), 200); writeln(a[4], ' ', b[4], ' ', c[4]);
  fillchar(a, sizeof(a), $3f); writeln(a[1]); fillchar(a[2], 2 * sizeof(longint), 0); writeln(a[1], ' ', a[2], a[3], ' ', a[4]);
  fillchar(f, sizeof(f), 1); writeln(f[2, 2]); fillchar(f, sizeof(f), false); writeln(f[1, 1]);
  fillchar(ch, 3, '*'); writeln(ch); fillchar(s, 6, '-'); s[0] := #5; writeln(s);
  x[2] := 1; fillchar(x, sizeof(x), 0); rec.b := 5; fillchar(rec, sizeof(rec), #0); writeln(x[2]:0:0, rec.b);
  for i := 1 to 4 do b[i] := i; move(b[1], b[2], 3 * sizeof(integer)); writeln(b[1], b[2], b[3], b[4]);
  writeln(sizeof(integer), sizeof(real), sizeof(r), ' ', sizeof(pr), sizeof(boolean), sizeof(single), sizeof(extended), sizeof(st), sizeof(word), sizeof(pointer));
  i := 300; writeln(byte(i), ' ', shortint(i - 100), ' ', word(-i), ' ', char(i - 235), ' ', longint(true), ' ', not c[1], ' ', not i, ' ', hi(i), ' ', lo(i), ' ', chr(i + 21))
end.
