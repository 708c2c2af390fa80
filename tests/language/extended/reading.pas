var i, j: integer; c, d: char; s: string; t: string[2];
begin read(i); read(c); readln(t, s); writeln(i, c, t, '|', s); read(c, d); readln(s); writeln(c, d, s); readln(i); read(j); readln; read(s); writeln(i, j, s, eof); read(i); writeln(i); read(c); writeln(ord(c)) end.
