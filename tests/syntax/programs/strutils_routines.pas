{$mode objfpc}{$H+}
uses sysutils, math, strutils;
var
  piece: string;
begin
  writeln(IfThen(true, 'a', 'b'), IfThen(false, 'a'), IfThen(false, 1, 2), ReverseString('abc'), DupeString('ab', 3));
  writeln(LeftStr('pascal', 2), ' ', RightStr('pascal', 2), ' ', MidStr('pascal', 2, 3), ' ', StuffString('abcd', 2, 2, '-'));
  writeln(ReplaceStr('aAa', 'a', 'x'), ' ', ReplaceText('aAa', 'a', 'x'), ' ', PosEx('a', 'banana', 3), ' ', RPos('an', 'banana'));
  writeln(ContainsStr('abc', 'B'), ContainsText('abc', 'B'), StartsStr('ab', 'abc'), EndsText('BC', 'abc'), EndsStr('abcd', 'abc'));
  writeln('[', PadLeft('a', 3), '][', PadRight('a', 3), '][', PadCenter('a', 4), '][', PadCenter('ab', 5), ']', AddChar('0', '7', 3));
  writeln(DelChars('banana', 'a'), ' ', DelSpace(' a b '), ' [', DelSpace1('a    b  '), ']');
  writeln(WordCount(' one, two  three', StdWordDelims), ExtractWord(2, ' one, two  three', [' ', ',']), ExtractWord(9, 'a', [' ']));
  writeln(AnsiProperCase('niKLAUS wirth', [' ']));
  for piece in SplitString('a,,b,', ',') do write('<', piece, '>');
  writeln;
  writeln(Dec2Numb(255, 4, 16), ' ', Numb2Dec('101', 2), ' ', Hex2Dec('fF'), ' ', IntToBin(5, 8));
  writeln(IntToRoman(1994), ' ', IntToRoman(3888), ' ', RomanToInt('mcmxciv'))
end.
