var i: integer; begin for i := 1 to 5 do write(random(1000), ' '); writeln(random:0:8) end.
