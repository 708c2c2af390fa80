{ machines: kentucky }
{ input: ab c||12 3 }
program lines;
var c: char;
begin
  while not eof do
  begin
    while not eoln do begin read(c); write(c, '.') end;
    readln;
    writeln('$')
  end
end.
