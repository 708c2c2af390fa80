{$mode objfpc}
uses math;
const
  counts: array [1..4] of longint = (3, -1, 4, 1);
  sizes: array [1..4] of double = (2, 4, 4.5, 9);
var
  quotient, remainder: longint;
  x: double;
begin
  x := 2.5;
  writeln(Min(2, 3), ' ', Max(2, 3), ' ', Max(2, x):0:1, ' ', EnsureRange(9, 1, 5), ' ', InRange(3, 1, 5));
  writeln(Sign(-x), ' ', Sign(0), ' ', IfThen(x > 2, 1, 2), ' ', IsZero(1e-20), ' ', SameValue(x, 2.6, 0.2));
  writeln(CompareValue(1, 2), ' ', Floor(-x), ' ', Ceil(-x), ' ', Floor(x), ' ', Ceil(x), ' ', Ceil(3.0));
  writeln(RoundTo(1234.567, -2):0:3, ' ', RoundTo(1250, 2):0:0, ' ', SimpleRoundTo(-x, 0):0:0, ' ', FMod(7.5, 2):0:1);
  DivMod(17, 5, quotient, remainder);
  writeln(quotient, ' ', remainder, ' ', RandomRange(4, 5));
  writeln(Power(2, 10):0:0, ' ', Power(-2, 3):0:0, ' ', Power(2, -2):0:2, ' ', Power(2, x):0:9, ' ', Power(0, 0):0:0);
  writeln(Round(Power(27, 1 / 3)), ' ', IntPower(10, 15):0:0, ' ', Ldexp(3, 4):0:0, ' ', x ** 2:0:2, ' ', 2 ** 10);
  writeln(Floor(Log10(1000)), ' ', Floor(Log2(8)), ' ', LogN(3, 10):0:9, ' ', Hypot(3, 4):0:1);
  writeln(DegToRad(180):0:9, ' ', RadToDeg(1):0:9, ' ', Tan(1):0:9, ' ', Cot(1):0:9, ' ', Sec(1):0:9, ' ', Csc(1):0:9);
  writeln(ArcSin(1):0:9, ' ', ArcSin(-0.5):0:9, ' ', ArcCos(-1):0:9, ' ', ArcTan2(-1, -1):0:9, ' ', ArcTan2(1, 0):0:9);
  writeln(Sinh(1):0:9, ' ', Cosh(1):0:9, ' ', Tanh(1):0:9, ' ', ArcSinh(-1):0:9, ' ', ArcCosh(2):0:9, ' ', ArcTanh(0.5):0:9);
  writeln(SumInt(counts), ' ', MinIntValue(counts), ' ', MaxValue(counts), ' ', MaxIntValue([1, 9, 2]));
  writeln(Sum(sizes):0:1, ' ', Mean(sizes):0:3, ' ', MinValue(sizes):0:1, ' ', MaxValue(sizes):0:1);
  writeln(SumOfSquares(sizes):0:2, ' ', Variance(sizes):0:6, ' ', StdDev(sizes):0:6)
end.
