{$mode objfpc}{$H+,R-}{$apptype console}
{$define loud}
program directives;
uses {$ifdef unix} cthreads, {$endif} sysutils;
var s: string;
begin
  {$ifdef loud} write('A'); {$else} write('it''s { not read'); {$endif}
  {$ifndef LOUD} write('x'); {$ifdef fpc} write('y'); {$else} write('z'); {$endif} {$endif}
  {$undef loud}
  {$if defined(loud)} write('x'); {$elseif not defined(loud) and defined(fpc)} write('B'); {$else} write('y'); {$endif}
  {$ifopt H+} write('C'); {$endif}
  (*$I greeting.inc *)
  s := stringofchar('.', 300);
  writeln(length(s))
end.
