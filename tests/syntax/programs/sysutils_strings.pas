{$mode objfpc}{$H+}
uses sysutils;
var
  f: text;
  moment: TDateTime;
  year, month, day, hour, minute, second, millisecond: word;
begin
  writeln(UpperCase('aZ1'), LowerCase('aZ1'), AnsiUpperCase('q'), AnsiLowerCase('Q'), QuotedStr('it''s'));
  writeln('[', Trim(#9' a b '#13), '][', TrimLeft('  a '), '][', TrimRight('  a '), '][', Trim('   '), ']');
  writeln(LeftStr('pascal', 3), ' ', RightStr('pascal', 3), ' ', RightStr('ab', 5), ' ', AnsiPos('c', 'abc'));
  writeln(CompareStr('a', 'c'), ' ', CompareStr('abc', 'a'), ' ', CompareText('B', 'a'), ' ', CompareText('_', 'a'));
  writeln(SameText('Ab', 'aB'), ' ', CharInSet('x', ['a'..'f']), ' ', LastDelimiter(',;', 'a,b;c'));
  writeln(StringReplace('aAaa', 'a', 'bb', []), ' ', StringReplace('aAaa', 'a', '', [rfReplaceAll]), ' ',
    StringReplace('aAab', 'AA', '-', [rfReplaceAll, rfIgnoreCase]), ' ', StringReplace('ab', '', 'x', [rfReplaceAll]));
  writeln(ExtractFilePath('a/b.c/d.txt'), ' ', ExtractFileName('a/b.c/d.txt'), ' ', ExtractFileExt('a/b.c/d.txt'), ' ',
    ExtractFileExt('b.c/d'), ' ', ChangeFileExt('d.txt', '.bak'));

  write(FileExists('notes.txt'), ' ');
  assign(f, 'notes.txt'); rewrite(f); close(f);
  write(FileExists('notes.txt'), ' ', RenameFile('notes.txt', 'old.txt'), ' ');
  writeln(DeleteFile('notes.txt'), ' ', DeleteFile('old.txt'), ' ', FileExists(''));

  moment := EncodeDate(2024, 2, 29) + EncodeTime(15, 4, 5, 60);
  DecodeDate(moment + 307, year, month, day);
  DecodeTime(moment, hour, minute, second, millisecond);
  writeln(moment:0:5, ' ', year, ' ', month, ' ', day, ' ', hour, ' ', minute, ' ', second, ' ', millisecond);
  writeln(DayOfWeek(moment), ' ', IsLeapYear(1900), ' ', TryEncodeDate(2023, 2, 29, moment));
  moment := EncodeDate(2001, 3, 7) + EncodeTime(15, 4, 5, 60);
  writeln(DateToStr(moment), ' | ', TimeToStr(moment), ' | ', DateTimeToStr(moment), ' | ', DateTimeToStr(int(moment)));
  writeln(FormatDateTime('dddd d mmmm yyyy, ddd mmm yy dd/mm hh:mm:ss.zzz "at" h:nn am/pm', moment));
  writeln(DateTimeToTimeStamp(moment).Date, ' ', DateTimeToTimeStamp(moment).Time, ' ', Now > moment)
end.
