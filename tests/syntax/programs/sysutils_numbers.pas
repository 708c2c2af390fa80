{$mode objfpc}{$H+}
uses sysutils;
const
  samples: array [1..16] of double = (0, 1, -1, 0.5, 2.625, -0.004, 1234.5678, 1e6, -9876543.21, 1e15, 1.5e20,
    0.0001, 0.00001234, 0.000001, 99.999, 0.1);
  patterns: array [1..12] of string = ('0', '0.00', '#.##', '#,##0.00', '000', '0.0#', '0.00E+00', '"$"#,##0',
    '0.0;(0.0);nil', '#', ',0.000', '0.00 kg');
var
  x: double;
  i: longint;
  pattern: string;
begin
  for x in samples do
  begin
    write(FloatToStr(x), ' | ', FloatToStrF(x, ffGeneral, 4, 2), ' | ', FloatToStrF(x, ffExponent, 5, 2), ' | ');
    write(FloatToStrF(x, ffExponent, 3, 0), ' | ', FloatToStrF(x, ffFixed, 8, 2), ' | ');
    writeln(FloatToStrF(x, ffNumber, 10, 1), ' | ', FloatToStrF(x, ffCurrency, 10, 2));
    writeln(Format('%f|%.0f|%8.3f|%-8.1f|%n|%m|%.3e|%.5g', [x, x, x, x, x, x, x, x]));
    for pattern in patterns do write(FormatFloat(pattern, x), ' | ');
    writeln
  end;
  x := 2.675;
  writeln(x:0:2, ' ', Format('%.2f', [x]), ' ', FormatFloat('0.00', x));
  x := 0.375;
  writeln(Format('%e|%g|%10.4g|', [x, x, x]), FloatToStr(x / 7));
  writeln(Format('%d|%5d|%-5d|%.3d|%6.3d|%05d|%x|%.4x|%u|%%', [1, 22, 33, -4, 5, 6, 255, 10, 7]));
  writeln(Format('%s|%8s|%-8s|%.2s|%s|%1:s %0:s %s', ['ab', 'cd', 'ef', 'ghij', 'k']));
  writeln(Format('%*d|%-*d|%*.*f|', [4, 1, 4, 2, 7, 2, x]));
  i := -1;
  writeln(IntToStr(-42), ' ', IntToHex(255, 4), ' ', IntToHex(4096, 1), ' ', IntToHex(i, 2));
  writeln(BoolToStr(true), ' ', BoolToStr(false), ' ', BoolToStr(true, true), ' ', BoolToStr(false, 'y', 'n'));
  writeln(StrToInt(' 12'), ' ', StrToInt('-$1F'), ' ', StrToIntDef('12 ', -1), ' ', StrToIntDef('', 7));
  writeln(TryStrToInt('1.5', i), ' ', TryStrToFloat(' 2.5 ', x), x:4:1, ' ', TryStrToFloat('2,5', x));
  writeln(StrToFloat('1e3'):0:1, ' ', StrToFloatDef('', 9):0:1, ' ', StrToBool('TRUE'), ' ', StrToBool('0'));
  DecimalSeparator := ',';
  ThousandSeparator := '.';
  writeln(FloatToStr(1.5), ' ', FormatFloat('#,##0.00', 1234.5), ' ', StrToFloat('2,5'):0:1)
end.
