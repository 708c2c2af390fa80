type c = (red, green); var x: c; begin readln(x); writeln(x) end.
