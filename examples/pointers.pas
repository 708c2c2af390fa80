{ code_M: fields and pointers. It builds a list on the heap, and takes it apart again. }
program pointers(output);
type link = ^node;
     node = record
       key: integer;
       next: link
     end;
var first, p: link;
    i: integer;
begin
  first := nil;
  for i := 1 to 3 do
  begin
    new(p);
    p^.key := 10 * i;
    p^.next := first;
    first := p
  end;
  while first <> nil do
  begin
    writeln(first^.key:1);
    p := first;
    first := first^.next;
    dispose(p)
  end
end.
