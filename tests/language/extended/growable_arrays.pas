{$mode objfpc}
type row = array of integer; day = (mon, tue, wed); point = record x, y: integer end;
var a, b: row; m: array of array of real; i, j: integer; w: array[day] of char; pts: array of point; d: day; g: array[1..2, 1..3] of integer; pt: point;
function total(const v: array of integer): integer; var n: integer; begin result := 0; for n in v do result += n end;
procedure double(var v: array of integer); var i: integer; begin for i := low(v) to high(v) do v[i] := v[i] * 2 end;
procedure spoil(v: array of integer); begin v[0] := -1; write(total(v), ' ', sizeof(v), ' ') end;
function upto(n: integer): row; var i: integer; begin setlength(result, n); for i := 0 to n - 1 do result[i] := i + 1 end;
begin
  writeln(length(a), high(a), a = nil, total(a), total([]), total([7]));
  a := upto(4); b := a; double(b); writeln(total(a)); spoil(a); writeln(a[0]);
  b := copy(a, 1, 2); b[0] := 0; writeln(total(a), ' ', total(b), ' ', length(copy(a, 3, 10)), upto(3)[2]);
  a := [5, 6, 7]; writeln(total(a)); a := nil; writeln(length(a), assigned(a));
  setlength(m, 2); setlength(m[0], 1); setlength(m[1], 3); m[1][2] := 1.5; writeln(length(m[1]), m[1, 2]:4:1, m[0, 0]:4:1);
  setlength(m, 3, 2); writeln(length(m[1]), length(m[2]));
  setlength(pts, 2); with pts[1] do begin x := 3; y := 4 end; for pt in pts do write(pt.x + pt.y, ' '); writeln;
  for d in day do w[d] := chr(65 + ord(d)); writeln(w[wed], low(w), high(w), length(w), d:6, '|');
  for i := 1 to 2 do for j := 1 to 3 do g[i][j] := i * j; double(g[2]); writeln(total(g[2]), total(g[1]), high(g[1]), sizeof(g));
  for i in [3, 1, 2] do write(i); writeln
end.
