{ What the course machines lack, built from what they have. A translated program gets only the routines
  that it needs. None is nested in another. Each must do with integers of 32 bits and reals of single precision, and sets a variable
  before it uses it. halt(1) becomes the machine's way of stopping with an error. }
program support;

const
  Ln2 = 0.6931471805599453;
  HalfPi = 1.5707963267948966;
  { A series ends here, when its terms no longer matter. }
  LastTerm = 40;

type
  Characters = array [0..65535] of char;

var
  { These two start at 0. }
  heapUsed: integer;
  { One more than the code of the character that was read ahead, if one was. }
  ahead: integer;

{ Integers }

function AbsoluteInteger(n: integer): integer;
begin
  if n < 0 then AbsoluteInteger := -n else AbsoluteInteger := n
end;

{ Pascal's div, from a division that rounds down. }
function Quotient(a, b: integer): integer;
begin
  if (a < 0) = (b < 0) then Quotient := a div b else Quotient := -((-a) div b)
end;

function Remainder(a, b: integer): integer;
begin
  Remainder := a - a div b * b
end;

{ ISO Pascal's mod, which is never negative. }
function Modulo(a, b: integer): integer;
begin
  if b <= 0 then halt(1);
  a := a mod b;
  if a < 0 then Modulo := a + b else Modulo := a
end;

function IsOdd(n: integer): boolean;
begin
  IsOdd := n div 2 * 2 <> n
end;

{ Checks and the heap }

function Checked(n, first, last: integer): integer;
begin
  if (n < first) or (n > last) then halt(1);
  Checked := n
end;

function NotNil(p: pointer): pointer;
begin
  if p = nil then halt(1);
  NotNil := p
end;

{ Where a new block lies in the cells that serve as the heap. }
function Reserve(size, capacity: integer): integer;
begin
  Reserve := heapUsed;
  heapUsed := heapUsed + size;
  if heapUsed > capacity then halt(1)
end;

function CompareCharacters(var a, b: Characters; count: integer): integer;
var i: integer;
begin
  i := 0;
  while (i < count - 1) and (a[i] = b[i]) do i := i + 1;
  CompareCharacters := ord(a[i] > b[i]) - ord(a[i] < b[i])
end;

{ Reals }

function AbsoluteReal(x: real): real;
begin
  if x < 0.0 then AbsoluteReal := -x else AbsoluteReal := x
end;

{ A half goes away from zero in ISO Pascal, and to the even neighbour in Free Pascal. }
function Nearest(x: real; iso: boolean): integer;
var n: integer; rest: real;
begin
  n := trunc(x);
  rest := abs(x - n);
  if (rest > 0.5) or (rest = 0.5) and (iso or odd(n)) then
    if x < 0.0 then n := n - 1 else n := n + 1;
  Nearest := n
end;

function Power(base: real; exponent: integer): real;
var product: real;
begin
  product := 1.0;
  while exponent > 0 do begin product := product * base; exponent := exponent - 1 end;
  Power := product
end;

{ Newton's method comes down to the root from above. }
function SquareRoot(x: real): real;
var root, last: real;
begin
  if x < 0.0 then halt(1);
  root := 0.0;
  if x > 0.0 then
  begin
    root := x + 1.0;
    repeat last := root; root := (root + x / root) / 2.0 until not (root < last);
    root := last
  end;
  SquareRoot := root
end;

function Exponential(x: real): real;
var doublings, n: integer; sum: real;
begin
  if x < -1000.0 then x := -1000.0;
  doublings := trunc(x / Ln2);
  x := x - doublings * Ln2;
  sum := 1.0;
  for n := LastTerm downto 1 do sum := 1.0 + sum * x / n;
  if doublings < 0 then Exponential := sum * Power(0.5, -doublings) else Exponential := sum * Power(2.0, doublings)
end;

{ x + x ratio / 3 + x ratio^2 / 5 + ... }
function OddSeries(x, ratio: real): real;
var n: integer; sum: real;
begin
  sum := 0.0;
  for n := LastTerm downto 0 do sum := 1.0 / (2 * n + 1) + sum * ratio;
  OddSeries := x * sum
end;

function Logarithm(x: real): real;
var doublings: integer;
begin
  if (x <= 0.0) or (x = x / 2.0) then halt(1);
  doublings := 0;
  while x > 1.5 do begin x := x / 2.0; doublings := doublings + 1 end;
  while x < 0.75 do begin x := x * 2.0; doublings := doublings - 1 end;
  x := (x - 1.0) / (x + 1.0);
  Logarithm := doublings * Ln2 + 2.0 * OddSeries(x, x * x)
end;

function ArcTangent(x: real): real;
begin
  if x < 0.0 then ArcTangent := -ArcTangent(-x)
  else if x > 1.0 then ArcTangent := HalfPi - ArcTangent(1.0 / x)
  else if x > 0.5 then ArcTangent := HalfPi / 2.0 + ArcTangent((x - 1.0) / (x + 1.0))
  else ArcTangent := OddSeries(x, -x * x)
end;

{ The sine of x plus a number of right angles. }
function Wave(x: real; quarters: integer): real;
var turned, n: integer; sum: real;
begin
  turned := round(x / HalfPi);
  x := x - turned * HalfPi;
  quarters := Modulo(quarters + turned, 4);
  n := LastTerm - quarters mod 2;
  sum := 1.0;
  while n > 0 do begin sum := 1.0 - sum * x * x / (n * (n + 1)); n := n - 2 end;
  if not odd(quarters) then sum := sum * x;
  if quarters < 2 then Wave := sum else Wave := -sum
end;

function Sine(x: real): real;
begin
  Sine := Wave(x, 0)
end;

function Cosine(x: real): real;
begin
  Cosine := Wave(x, 1)
end;

{ Writing }

procedure Blanks(count: integer);
begin
  while count > 0 do begin write(' '); count := count - 1 end
end;

procedure OutInteger(n: integer);
begin
  if n < 0 then write('-');
  if n div 10 <> 0 then OutInteger(abs(n div 10));
  write(chr(ord('0') + abs(n mod 10)))
end;

procedure WriteInteger(n, width: integer);
var rest: integer;
begin
  rest := n;
  repeat rest := rest div 10; width := width - 1 until rest = 0;
  Blanks(width - ord(n < 0));
  write(n)
end;

procedure WriteCharacter(c: char; width: integer);
begin
  Blanks(width - 1);
  write(c)
end;

{ ISO Pascal cuts a text that is wider than its field. }
procedure WriteCharacters(var text: Characters; count, width: integer; iso: boolean);
var i: integer;
begin
  if iso and (width < count) then count := width;
  Blanks(width - count);
  for i := 0 to count - 1 do write(text[i])
end;

procedure WriteLetter(capital: char; var room: integer; iso: boolean);
begin
  if not iso then write(capital) else if room > 0 then write(chr(ord(capital) + 32));
  room := room - 1
end;

procedure WriteBoolean(truth: boolean; width: integer; iso: boolean);
begin
  Blanks(width - 5 + ord(truth));
  if truth then begin WriteLetter('T', width, iso); WriteLetter('R', width, iso); WriteLetter('U', width, iso) end
  else
  begin
    WriteLetter('F', width, iso); WriteLetter('A', width, iso); WriteLetter('L', width, iso); WriteLetter('S', width, iso)
  end;
  WriteLetter('E', width, iso)
end;

{ The number of digits before the point. It fails for what a division by zero or an overflow has left. }
function WholeDigits(x: real): integer;
var count: integer; scale: real;
begin
  if (x <> 0.0) and not (x > x / 2.0) then halt(1);
  count := 1;
  scale := 10.0;
  while x / scale >= 1.0 do begin scale := scale * 10.0; count := count + 1 end;
  WholeDigits := count
end;

{ Writes x, which is not negative, with no padding. A machine that can do so itself does not call this. }
procedure OutFixed(x: real; decimals: integer);
var zeros, whole, fraction, one: integer;
begin
  { Digits that would not fit in an integer are not in a single either. }
  zeros := 0;
  while x >= 1e9 do begin x := x / 10.0; zeros := zeros + 1 end;
  one := 1;
  while (decimals > 0) and (one < 100000000) do begin one := one * 10; decimals := decimals - 1 end;
  whole := trunc(x);
  fraction := trunc((x - whole) * one + 0.5);
  write(whole + fraction div one);
  for zeros := zeros downto 1 do write('0');
  if one > 1 then write('.');
  while one > 1 do begin one := one div 10; write(fraction div one mod 10) end;
  for zeros := decimals downto 1 do write('0')
end;

{ The machines round a half to the even digit, and Pascal rounds it up. }
function PastHalf(x: real; digits: integer): real;
begin
  if digits < 15 then PastHalf := x + x * 2e-16 else PastHalf := x
end;

procedure WriteReal(x: real; width: integer; iso: boolean);
var decimals, exponent: integer;
begin
  decimals := width - 8;
  if decimals < 1 then decimals := 1;
  if (decimals > 16) and not iso then decimals := 16;
  Blanks(width - 8 - decimals);
  if x < 0.0 then write('-') else write(' ');
  x := abs(x);
  exponent := WholeDigits(x) - 1;
  if x > 0.0 then
    while x * Power(10.0, -exponent) < 1.0 do exponent := exponent - 1;
  x := PastHalf(x * Power(10.0, -exponent) / Power(10.0, exponent), 1 + decimals);
  if x + Power(0.1, decimals) / 2.0 >= 10.0 then begin x := 1.0; exponent := exponent + 1 end;
  OutFixed(x, decimals);
  if iso then write('e') else write('E');
  if exponent < 0 then write('-') else write('+');
  exponent := abs(exponent);
  write(exponent div 100, exponent div 10 mod 10, exponent mod 10)
end;

procedure WriteFixed(x: real; width, decimals: integer);
var size: real;
begin
  if decimals < 0 then WriteReal(x, width, false)
  else
  begin
    size := PastHalf(abs(x), WholeDigits(abs(x)) + decimals);
    Blanks(width - ord(x < 0.0) - WholeDigits(size + Power(0.1, decimals) / 2.0) - ord(decimals > 0) - decimals);
    if x < 0.0 then write('-');
    OutFixed(size, decimals)
  end
end;

{ Reading, on a machine that reads bytes and gives 0 at the end }

function Peek: char;
var c: char;
begin
  if ahead = 0 then begin read(c); ahead := ord(c) + 1 end;
  Peek := chr(ahead - 1)
end;

function Take: char;
begin
  Take := Peek;
  ahead := 0
end;

function AtEnd: boolean;
begin
  AtEnd := Peek = #0
end;

function AtLineEnd: boolean;
begin
  AtLineEnd := Peek in [#0, #10, #13]
end;

procedure ReadLine;
begin
  repeat until Take in [#0, #10]
end;

{ ISO Pascal reads a line end as one blank. }
function ReadCharacter(iso: boolean): char;
begin
  if iso and AtLineEnd then begin ReadLine; ReadCharacter := ' ' end else ReadCharacter := Take
end;

{ Skips white space, and reads a sign if there is one: 1 or -1. }
function ReadSign: integer;
begin
  while Peek in [#1..' '] do ahead := 0;
  if Peek = '-' then ReadSign := -1 else ReadSign := 1;
  if Peek in ['+', '-'] then ahead := 0;
  if not (Peek in [#0, '.', '0'..'9']) then halt(1)
end;

function ReadInteger: integer;
var sign, n: integer;
begin
  sign := ReadSign;
  n := 0;
  while Peek in ['0'..'9'] do n := 10 * n + ord(Take) - ord('0');
  ReadInteger := sign * n
end;

function ReadReal: real;
var sign, exponent: integer; x: real; isPastPoint: boolean;
begin
  sign := ReadSign;
  x := 0.0;
  exponent := 0;
  isPastPoint := false;
  while Peek in ['.', '0'..'9'] do
    if Peek = '.' then begin isPastPoint := true; ahead := 0 end
    else begin x := 10.0 * x + (ord(Take) - ord('0')); exponent := exponent - ord(isPastPoint) end;
  if Peek in ['e', 'E'] then begin ahead := 0; exponent := exponent + ReadInteger end;
  ReadReal := sign * x * Power(10.0, exponent) / Power(10.0, -exponent)
end;

begin
end.
