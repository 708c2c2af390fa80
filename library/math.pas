{ Powers, logarithms, angles, rounding and statistics, as in Free Pascal's unit of this name. }
unit Math;

{$mode objfpc}{$H+}

interface

const
  MinSingle = 1.5e-45;  MaxSingle = 3.4e38;
  MinDouble = 2.2250738585072014e-308;  MaxDouble = 1.7976931348623157e308;
  LessThanValue = -1;  EqualsValue = 0;  GreaterThanValue = 1;
  NegativeValue = -1;  ZeroValue = 0;    PositiveValue = 1;

type
  Float = real;

function Min(a, b: int64): int64; overload;
function Min(a, b: real): real; overload;
function Max(a, b: int64): int64; overload;
function Max(a, b: real): real; overload;
function EnsureRange(value, least, most: int64): int64; overload;
function EnsureRange(value, least, most: real): real; overload;
function InRange(value, least, most: int64): boolean; overload;
function InRange(value, least, most: real): boolean; overload;
function IfThen(condition: boolean; ifTrue: int64; ifFalse: int64 = 0): int64; overload;
function IfThen(condition: boolean; ifTrue: real; ifFalse: real = 0): real; overload;
function Sign(x: real): longint;
function IsZero(x: real; tolerance: real = 0): boolean;
function SameValue(a, b: real; tolerance: real = 0): boolean;
function CompareValue(a, b: real; tolerance: real = 0): longint;

function Floor(x: real): int64;
function Ceil(x: real): int64;
function Floor64(x: real): int64;
function Ceil64(x: real): int64;
function RoundTo(x: real; place: longint): real;
function SimpleRoundTo(x: real; place: longint = -2): real;
function FMod(a, b: real): real;
procedure DivMod(dividend, divisor: int64; out quotient, remainder: int64); overload;
procedure DivMod(dividend, divisor: int64; out quotient, remainder: word); overload;
function RandomRange(first, beyond: int64): int64;

function IntPower(base: real; exponent: int64): real;
function Power(base, exponent: real): real;
function Ldexp(x: real; exponent: longint): real;
function LogN(base, x: real): real;
function Log2(x: real): real;
function Log10(x: real): real;
function Hypot(x, y: real): real;

function DegToRad(degrees: real): real;
function RadToDeg(radians: real): real;
function Tan(x: real): real;
function Cot(x: real): real;
function Cotan(x: real): real;
function Sec(x: real): real;
function Csc(x: real): real;
procedure SinCos(x: real; out sine, cosine: real);
function ArcSin(x: real): real;
function ArcCos(x: real): real;
function ArcTan2(y, x: real): real;
function Sinh(x: real): real;
function Cosh(x: real): real;
function Tanh(x: real): real;
function ArcSinh(x: real): real;
function ArcCosh(x: real): real;
function ArcTanh(x: real): real;

function SumInt(const data: array of int64): int64;
function MinIntValue(const data: array of int64): int64;
function MaxIntValue(const data: array of int64): int64;
function MinValue(const data: array of int64): int64; overload;
function MinValue(const data: array of real): real; overload;
function MaxValue(const data: array of int64): int64; overload;
function MaxValue(const data: array of real): real; overload;
function Sum(const data: array of real): real;
function SumOfSquares(const data: array of real): real;
function Mean(const data: array of real): real;
function Variance(const data: array of real): real;
function StdDev(const data: array of real): real;

implementation

procedure Fail(message: string); external 'err';

{ Comparing }

function Min(a, b: int64): int64;
begin
  if a < b then Result := a else Result := b
end;

function Min(a, b: real): real;
begin
  if a < b then Result := a else Result := b
end;

function Max(a, b: int64): int64;
begin
  if a > b then Result := a else Result := b
end;

function Max(a, b: real): real;
begin
  if a > b then Result := a else Result := b
end;

function EnsureRange(value, least, most: int64): int64;
begin
  Result := Min(Max(value, least), most)
end;

function EnsureRange(value, least, most: real): real;
begin
  Result := Min(Max(value, least), most)
end;

function InRange(value, least, most: int64): boolean;
begin
  Result := (least <= value) and (value <= most)
end;

function InRange(value, least, most: real): boolean;
begin
  Result := (least <= value) and (value <= most)
end;

function IfThen(condition: boolean; ifTrue: int64; ifFalse: int64): int64;
begin
  if condition then Result := ifTrue else Result := ifFalse
end;

function IfThen(condition: boolean; ifTrue: real; ifFalse: real): real;
begin
  if condition then Result := ifTrue else Result := ifFalse
end;

function Sign(x: real): longint;
begin
  Result := Ord(x > 0) - Ord(x < 0)
end;

function IsZero(x: real; tolerance: real): boolean;
begin
  Result := SameValue(x, 0, tolerance)
end;

{ Without a tolerance, twelve figures must agree. }
function SameValue(a, b: real; tolerance: real): boolean;
begin
  if tolerance = 0 then tolerance := 1e-12 * Max(1.0, Min(Abs(a), Abs(b)));
  Result := Abs(a - b) <= tolerance
end;

function CompareValue(a, b: real; tolerance: real): longint;
begin
  if Abs(a - b) <= tolerance then Result := EqualsValue else Result := Sign(a - b)
end;

{ Rounding and dividing }

function Floor(x: real): int64;
begin
  Result := Trunc(x);
  if Result > x then Dec(Result)
end;

function Ceil(x: real): int64;
begin
  Result := Trunc(x);
  if Result < x then Inc(Result)
end;

function Floor64(x: real): int64;
begin
  Result := Floor(x)
end;

function Ceil64(x: real): int64;
begin
  Result := Ceil(x)
end;

{ To a multiple of 10^place. A half goes to the even one. }
function RoundTo(x: real; place: longint): real;
begin
  Result := Round(x / IntPower(10, place)) * IntPower(10, place)
end;

{ The same, but a half goes away from zero. }
function SimpleRoundTo(x: real; place: longint): real;
begin
  Result := Int(x * IntPower(10, -place) + Sign(x) / 2) / IntPower(10, -place)
end;

function FMod(a, b: real): real;
begin
  Result := a - b * Int(a / b)
end;

procedure DivMod(dividend, divisor: int64; out quotient, remainder: int64);
begin
  quotient := dividend div divisor;
  remainder := dividend mod divisor
end;

procedure DivMod(dividend, divisor: int64; out quotient, remainder: word);
begin
  quotient := dividend div divisor;
  remainder := dividend mod divisor
end;

function RandomRange(first, beyond: int64): int64;
begin
  Result := Min(first, beyond) + Random(Abs(beyond - first))
end;

{ Powers and logarithms }

function IntPower(base: real; exponent: int64): real;
begin
  { One division at the end is more exact than many products of 1 / base, unless the divisor would overflow. }
  if exponent < 0 then
    if (base = 0) or (-exponent * Ln(Abs(base)) < 700) then Exit(1 / IntPower(base, -exponent))
    else Exit(IntPower(1 / base, -exponent));
  Result := 1;
  while exponent > 0 do
  begin
    if Odd(exponent) then Result := Result * base;
    exponent := exponent div 2;
    if exponent > 0 then base := Sqr(base)
  end
end;

function Power(base, exponent: real): real;
begin
  if (Abs(exponent) <= MaxLongint) and (Frac(exponent) = 0) then Result := IntPower(base, Trunc(exponent))
  else if (base = 0) and (exponent > 0) then Result := 0
  else if base <= 0 then Fail('a power with a fractional exponent needs a positive base')
  else if exponent = 0.5 then Result := Sqrt(base)
  else
  begin
    Result := Exp(exponent * Ln(base));
    { A root that is whole, as Power(27, 1 / 3) is, comes out so. }
    if (Result > 1) and (Result < 1e9) and (Abs(Result - Round(Result)) < 1e-15 * Result) then Result := Round(Result)
  end
end;

function Ldexp(x: real; exponent: longint): real;
begin
  Result := x * IntPower(2, exponent)
end;

function LogN(base, x: real): real;
begin
  Result := Ln(x) / Ln(base);
  { The quotient may just miss a whole logarithm, and Floor would then be off by one. }
  if (Abs(Result - Round(Result)) < 1e-12) and (IntPower(base, Round(Result)) = x) then Result := Round(Result)
end;

function Log2(x: real): real;
begin
  Result := LogN(2, x)
end;

function Log10(x: real): real;
begin
  Result := LogN(10, x)
end;

function Hypot(x, y: real): real;
begin
  Result := Sqrt(Sqr(x) + Sqr(y))
end;

{ Angles }

function DegToRad(degrees: real): real;
begin
  Result := degrees * (Pi / 180)
end;

function RadToDeg(radians: real): real;
begin
  Result := radians * (180 / Pi)
end;

function Tan(x: real): real;
begin
  Result := Sin(x) / Cos(x)
end;

function Cot(x: real): real;
begin
  Result := Cos(x) / Sin(x)
end;

function Cotan(x: real): real;
begin
  Result := Cot(x)
end;

function Sec(x: real): real;
begin
  Result := 1 / Cos(x)
end;

function Csc(x: real): real;
begin
  Result := 1 / Sin(x)
end;

procedure SinCos(x: real; out sine, cosine: real);
begin
  sine := Sin(x);
  cosine := Cos(x)
end;

{ The other leg of a right triangle whose hypotenuse is 1. }
function OtherLeg(x: real): real;
begin
  if Abs(x) > 1 then Fail('ArcSin and ArcCos need a value from -1 to 1');
  Result := Sqrt((1 - x) * (1 + x))
end;

function ArcSin(x: real): real;
begin
  Result := ArcTan2(x, OtherLeg(x))
end;

function ArcCos(x: real): real;
begin
  Result := ArcTan2(OtherLeg(x), x)
end;

function ArcTan2(y, x: real): real;
begin
  if x = 0 then Result := Sign(y) * Pi / 2
  else if x > 0 then Result := ArcTan(y / x)
  else if y < 0 then Result := ArcTan(y / x) - Pi
  else Result := ArcTan(y / x) + Pi
end;

function Sinh(x: real): real;
begin
  Result := (Exp(x) - Exp(-x)) / 2
end;

function Cosh(x: real): real;
begin
  Result := (Exp(x) + Exp(-x)) / 2
end;

function Tanh(x: real): real;
begin
  if Abs(x) > 20 then Result := Sign(x) else Result := Sinh(x) / Cosh(x)
end;

function ArcSinh(x: real): real;
begin
  Result := Sign(x) * Ln(Abs(x) + Sqrt(Sqr(x) + 1))
end;

function ArcCosh(x: real): real;
begin
  Result := Ln(x + Sqrt(Sqr(x) - 1))
end;

function ArcTanh(x: real): real;
begin
  Result := Ln((1 + x) / (1 - x)) / 2
end;

{ Statistics }

function SumInt(const data: array of int64): int64;
var
  i: longint;
begin
  Result := 0;
  for i := 0 to High(data) do Result := Result + data[i]
end;

function MinIntValue(const data: array of int64): int64;
var
  i: longint;
begin
  Result := data[0];
  for i := 1 to High(data) do Result := Min(Result, data[i])
end;

function MaxIntValue(const data: array of int64): int64;
var
  i: longint;
begin
  Result := data[0];
  for i := 1 to High(data) do Result := Max(Result, data[i])
end;

function MinValue(const data: array of int64): int64;
begin
  Result := MinIntValue(data)
end;

function MinValue(const data: array of real): real;
var
  i: longint;
begin
  Result := data[0];
  for i := 1 to High(data) do Result := Min(Result, data[i])
end;

function MaxValue(const data: array of int64): int64;
begin
  Result := MaxIntValue(data)
end;

function MaxValue(const data: array of real): real;
var
  i: longint;
begin
  Result := data[0];
  for i := 1 to High(data) do Result := Max(Result, data[i])
end;

function Sum(const data: array of real): real;
var
  i: longint;
begin
  Result := 0;
  for i := 0 to High(data) do Result := Result + data[i]
end;

function SquaredDistances(const data: array of real; centre: real): real;
var
  i: longint;
begin
  Result := 0;
  for i := 0 to High(data) do Result := Result + Sqr(data[i] - centre)
end;

function SumOfSquares(const data: array of real): real;
begin
  Result := SquaredDistances(data, 0)
end;

function Mean(const data: array of real): real;
begin
  Result := Sum(data) / Length(data)
end;

{ Of a sample, so the divisor is one less than the count. }
function Variance(const data: array of real): real;
begin
  if Length(data) = 1 then Result := 0 else Result := SquaredDistances(data, Mean(data)) / High(data)
end;

function StdDev(const data: array of real): real;
begin
  Result := Sqrt(Variance(data))
end;

end.
