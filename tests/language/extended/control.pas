{$mode objfpc}{$goto on}
label 10, done;
type colour = (red, green, blue);
var i, j: integer; c: colour; s: set of char; ch: char; p: ^integer; b: byte;
function find(n: integer): integer; var k: integer; begin for k := 1 to 10 do begin if k * k >= n then exit(k) end; result := -1 end;
function noisy(b: boolean): boolean; begin write('n'); noisy := b end;
function counter: integer; const n: integer = 0; begin inc(n); counter := n; counter := counter * 2 end;
procedure fresh; var n: integer = 5; begin inc(n); write(n) end;
begin
  writeln(find(17), find(1000)); writeln(noisy(false) and noisy(true), noisy(true) or noisy(true), noisy(true) xor noisy(true));
  p := nil; if (p <> nil) and (p^ = 1) then writeln('no');
  i := 0; repeat inc(i); if odd(i) then continue; if i > 6 then break; write(i) until i >= 100; writeln;
  while true do begin dec(i); for j := 1 to 3 do if j = 2 then break; if i < 3 then break end; writeln(i, j);
  for i := 5 to 4 do write('never'); for b := 250 to 255 do j := b; writeln(j, b);
  for i := -2 to 30 do case i of -1, 1: write('a'); 3..5, 20..25: write('b'); 1000: ; else write('.') end; writeln;
  for ch := '0' to 'z' do case ch of 'a'..'c': write(ch); '5', '7': write('#'); otherwise end; writeln;
  c := red; inc(c, 2); dec(c); writeln(c, succ(c), ord(high(colour)), colour(0)); 
  s := []; include(s, 'a'); s += ['x'..'z']; exclude(s, 'y'); for ch in s do write(ch); writeln;
  i := 1995; writeln(i in [1, 2], counter, counter); fresh; fresh; writeln;
  i := 0; 10: inc(i); if i < 3 then goto 10; goto done; writeln('skipped'); done: writeln(i);
  exit; writeln('gone')
end.
