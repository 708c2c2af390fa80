var i: integer;
begin repeat {$I-} readln(i); {$I+} until ioresult = 0; writeln(i) end.
