var i, j: integer; l: longint; x, y: real; q: qword; w: word; b: byte;
const big = 1000000 * 1000; half = 1 / 2; neg = -big; c = chr(65); n = ord('a') + length('abc'); r = sqrt(4) + pi; t = n > 3; e = 1e3;
begin
  writeln(big, ' ', half:0:2, ' ', neg, c, n, r:6:2, t, e:7:1);
  i := -7; j := 2; writeln(i div j, ' ', i mod j, ' ', -i mod j, ' ', i / j:0:1, ' ', abs(i), ' ', sqr(i), ' ', odd(i), ' ', - - i, ' ', 2 - -3, ' ', +i);
  writeln(round(0.5), round(1.5), round(-2.5), ' ', trunc(-2.7), ' ', round(i), trunc(j), ' ', int(-2.7):0:1, ' ', frac(-2.75):0:2);
  x := 1 / 3; writeln(x); writeln(x:10); writeln(x:0); writeln(x:0:20); writeln(-x:8:3, 1e10:0:0, ' ', x * 1e-5:12:8); y := 0; writeln(y, y:0:0, -y:5:1);
  x := 2.675; writeln(x:0:2, ' ', 0.125:0:2, ' ', 2.5:0:0, ' ', 3.5:0:0, ' ', 99.999:0:2, ' ', 1234567.891:4:1);
  writeln(exp(ln(2) * 10):0:4, ' ', sqrt(2):0:10, ' ', sin(pi / 6):0:3, ' ', arctan(1) * 4:0:8, ' ', trunc(exp(2 * ln(10))), ' ', round(exp(5 * ln(3))));
  l := 1 shl 30; writeln(l, ' ', l shr 29, ' ', 12 and 10, ' ', 12 or 3, ' ', 12 xor 5, ' ', %101, ' ', &17, ' ', $ff); q := 1; q := q shl 40; writeln(q);
  w := 3; b := 5; writeln(w - b, ' ', maxlongint, ' ', low(longint), ' ', high(shortint)); writeln(5:-3, '|', 'ab':-4, '|', 'abcdef':3, '|', true:2, '|', 'x':0, '|');
  randseed := 42; for i := 1 to 3 do write(random(100), ' '); writeln(random:0:6); randseed := 42; writeln(random(100), ' ', random(0))
end.
