const max = 10; min = -max; pi = 3.14; s = 'a'; nl = #13#10; tab = ^I;
type range = min..max; days = (mo, tu, we); wk = mo..tu; mat = array[boolean, 'a'..'b'] of real;
  shape = record case kind: integer of 1: (r: real); 2: (w, h: integer); end;
var m: mat; x: shape; d: wk; st: set of days; b: boolean; i: 1..10; t: text; ar: array[byte] of integer; cs: array[char] of integer;
begin
 m[true, 'b'] := 1; x.kind := 2; x.w := 3; writeln(m[1 < 2]['b']:0:0, x.w, s + s, tab, 'x');
 for d := mo to tu do write(d, ord(d)); st := [mo..we] - [tu]; writeln(we in st, st = [mo, we], st <= [mo], st <> []);
 for b := false to true do write(b, ord(b)); writeln(true > false); writeln(i);
 inc(cs['a']); ar[255] := 1; writeln(cs['a'], ar[255]); writeln(output, 'x'); writeln(stderr, 'err');
 if not 5 > 3 then writeln('a') else writeln('b');
 writeln(pred('b'), succ(5), succ(false), chr(ord('a') - 32), integer('A'), boolean(0));
end.
