program descriptor(output);

procedure table(n: integer);
var t: array [1..n, 0..1] of integer;
begin
  t[2, 1] := 42;
  t[n + 1, 0] := 0
end;

begin
  writeln('</script><script>document.title = "taken"</script> <!-- ü');
  table(2)
end.
