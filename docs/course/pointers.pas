program pointers(output);
type link = ^node;
     node = record key: integer; next: link end;
var head: link;
begin
  new(head);
  new(head^.next);
  head^.next^.key := 2;
  writeln(head^.next^.key);
  head^.next := nil
end.
