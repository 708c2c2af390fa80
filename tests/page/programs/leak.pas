program leak(output);
type
  link = ^node;
  node = record key: integer; next: link end;
var
  head, stale: link;
  squares: array [1..1000] of integer;
begin
  new(head); head^.key := 1;
  new(head^.next); head^.next^.key := 2; head^.next^.next := nil;
  squares[500] := 250000;
  new(stale); head := stale;
  dispose(head)
end.
