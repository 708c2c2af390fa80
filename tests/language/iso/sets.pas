program sets(output);
type day = (mon, tue, wed, thu);
var digits: set of 0..9; letters: packed set of char; days: set of day; flags: set of boolean; all: set of 0..255;
    i, n: integer; d: day;
begin
  n := 3;
  digits := [1, n..n + 2, 9] - [4];
  for i := -1 to 10 do if i in digits then write(i:2);
  writeln;
  letters := ['a'..'z'] * ['x'..'~'] + [chr(255)];
  writeln('y' in letters, 'a' in letters:6, chr(255) in letters, letters >= ['x'], letters <= []:6);
  days := [thu..mon]; writeln(days = []);
  for d := mon to wed do days := days + [succ(d)];
  writeln(days = [tue..thu], days <> [tue]);
  flags := [n > 2]; writeln(true in flags, false in flags:6);
  all := [0..255] - digits; writeln(255 in all, 3 in all:6, 256 in all:6);
  n := 1995; writeln(n in [1990..1999], n in [n - 1, n + 1]:6)
end.
