program arithmetic(output);
const big = maxint; least = -big; half = 0.5; minushalf = -half;
var i: integer; small: 0..255; c: char; b: boolean;
begin
  writeln(big, least:21, minushalf:5:1);
  writeln(7 div 2:3, (-7) div 2:3, 7 mod 3:3, (-7) mod 3:3, -7 mod 3:3, 7 / 2:4:1);
  writeln(round(2.5):3, round(-2.5):3, trunc(-2.9):3, abs(-3):3, sqr(-3):3, sqr(half):5:2, odd(-3):5);
  writeln(sqrt(16):4:1, exp(0):4:1, ln(1):4:1, sin(0):4:1, cos(0):4:1, 4 * arctan(1):8:5);
  writeln(succ('a'), pred('b'), succ(false):5, chr(ord('0') + 7), pred(0):3, false < true:5);
  { A loop that ends on the last value of its type must not step past it. }
  for i := big - 1 to big do write('+');
  for small := 254 to 255 do write(small:4);
  for small := 300 to 0 do write('never');
  for c := 'c' downto 'a' do write(c);
  for b := false to true do write(b:6);
  writeln;
  for i := -2 to 2 do
    case i * 1000 of
      -2000, 2000: write('far ');
      -1000, 1000: write('near ');
      0:
    end;
  writeln
end.
