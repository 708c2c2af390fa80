{ Conversions, formatting, strings, files and dates, as in Free Pascal's unit of this name.

  Where Free Pascal would raise an exception, the program stops with a run-time error. }
unit SysUtils;

{$mode objfpc}{$H+}

interface

const
  HoursPerDay = 24;  MinsPerHour = 60;  SecsPerMin = 60;  MSecsPerSec = 1000;
  MinsPerDay = 1440; SecsPerDay = 86400; MSecsPerDay = 86400000;
  { The days from 1 January of the year 1, and to 1 January 1970. }
  DateDelta = 693594;
  UnixDateDelta = 25569;

type
  TFloatFormat = (ffGeneral, ffExponent, ffFixed, ffNumber, ffCurrency);
  TReplaceFlag = (rfReplaceAll, rfIgnoreCase);
  TReplaceFlags = set of TReplaceFlag;
  TSysCharSet = set of char;
  TStringArray = array of string;
  { Days since 30 December 1899. The fraction is the time of day. }
  TDateTime = real;
  TTimeStamp = record Time, Date: longint end;

var
  DecimalSeparator: char = '.';
  ThousandSeparator: char = ',';

function IntToStr(value: int64): string;
function IntToHex(value: int64; digits: longint): string;
function BoolToStr(value: boolean; inWords: boolean = false): string; overload;
function BoolToStr(value: boolean; const ifTrue, ifFalse: string): string; overload;
function FloatToStr(value: real): string;
function FloatToStrF(value: real; style: TFloatFormat; precision, digits: longint): string;
function FormatFloat(const pattern: string; value: real): string;
function Format(const pattern: string; const arguments: array of const): string;

function TryStrToInt(const s: string; out value: longint): boolean;
function TryStrToInt64(const s: string; out value: int64): boolean;
function TryStrToFloat(const s: string; out value: real): boolean;
function StrToInt(const s: string): longint;
function StrToInt64(const s: string): int64;
function StrToFloat(const s: string): real;
function StrToBool(const s: string): boolean;
function StrToIntDef(const s: string; default: longint): longint;
function StrToInt64Def(const s: string; default: int64): int64;
function StrToFloatDef(const s: string; default: real): real;

function UpperCase(const s: string): string;
function AnsiUpperCase(const s: string): string;
function AnsiLowerCase(const s: string): string;
function Trim(const s: string): string;
function TrimLeft(const s: string): string;
function TrimRight(const s: string): string;
function LeftStr(const s: string; count: longint): string;
function RightStr(const s: string; count: longint): string;
function QuotedStr(const s: string): string;
function CompareStr(const a, b: string): longint;
function CompareText(const a, b: string): longint;
function AnsiCompareStr(const a, b: string): longint;
function AnsiCompareText(const a, b: string): longint;
function SameText(const a, b: string): boolean;
function AnsiPos(const part, s: string): longint;
function CharInSet(c: char; const members: TSysCharSet): boolean;
function LastDelimiter(const delimiters, s: string): longint;
function StringReplace(const s, old, replacement: string; flags: TReplaceFlags): string;

function FileExists(const name: string): boolean;
function DeleteFile(const name: string): boolean;
function RenameFile(const name, newName: string): boolean;
function ExtractFilePath(const name: string): string;
function ExtractFileName(const name: string): string;
function ExtractFileExt(const name: string): string;
function ChangeFileExt(const name, extension: string): string;

function GetTickCount: int64; external 'clk';
function GetTickCount64: int64; external 'clk';
procedure Sleep(milliseconds: longint); external 'dly';
function Now: TDateTime;
function Date: TDateTime;
function Time: TDateTime;
function IsLeapYear(year: longint): boolean;
function DayOfWeek(moment: TDateTime): longint;
function TryEncodeDate(year, month, day: longint; out moment: TDateTime): boolean;
function EncodeDate(year, month, day: longint): TDateTime;
function EncodeTime(hour, minute, second, millisecond: longint): TDateTime;
procedure DecodeDate(moment: TDateTime; out year, month, day: word);
procedure DecodeTime(moment: TDateTime; out hour, minute, second, millisecond: word);
function DateTimeToTimeStamp(moment: TDateTime): TTimeStamp;
function TimeStampToMSecs(const stamp: TTimeStamp): int64;
function FormatDateTime(const pattern: string; moment: TDateTime): string;
function DateToStr(moment: TDateTime): string;
function TimeToStr(moment: TDateTime): string;
function DateTimeToStr(moment: TDateTime): string;

implementation

procedure Fail(message: string); external 'err';

function Padded(const s: string; filler: char; width: longint): string;
begin
  Result := StringOfChar(filler, width - Length(s)) + s
end;

{ Numbers to strings }

function IntToStr(value: int64): string;
begin
  Str(value, Result)
end;

function IntToHex(value: int64; digits: longint): string;
const
  Figures = '0123456789ABCDEF';
begin
  { A negative number has 32 bits if it fits into them. }
  if (value < 0) and (value >= -2147483648) then value := value + 4294967296;
  Result := '';
  repeat
    Result := Copy(Figures, value and 15 + 1, 1) + Result;
    value := value shr 4
  until value = 0;
  Result := Padded(Result, '0', digits)
end;

function BoolToStr(value: boolean; inWords: boolean): string;
begin
  if inWords then Result := BoolToStr(value, 'True', 'False') else Result := BoolToStr(value, '-1', '0')
end;

function BoolToStr(value: boolean; const ifTrue, ifFalse: string): string;
begin
  if value then Result := ifTrue else Result := ifFalse
end;

{ Rounds to so many significant figures: abs(value) = f.fff * 10^exponent. }
procedure Decompose(value: real; count: longint; out figures: string; out exponent: longint);
var
  s: string;
begin
  if count < 2 then count := 2 else if count > 17 then count := 17;
  Str(Abs(value): count + 7, s);
  figures := s[2] + Copy(s, 4, count - 1);
  exponent := StrToInt(Copy(s, Pos('E', s) + 1, 4))
end;

function WithoutLastZeros(const s: string): string;
var
  last: longint;
begin
  last := Length(s);
  while (last > 0) and (s[last] = '0') do Dec(last);
  Result := Copy(s, 1, last)
end;

function Joined(const whole, decimals: string): string;
begin
  if decimals = '' then Result := whole else Result := whole + DecimalSeparator + decimals
end;

function Grouped(const whole: string): string;
var
  place: longint;
begin
  Result := whole;
  place := Length(whole) - 2;
  while place > 1 do
  begin
    Insert(ThousandSeparator, Result, place);
    Dec(place, 3)
  end
end;

{ The figures of abs(value) before and after the point. }
procedure SplitFixed(value: real; count: longint; out whole, decimals: string);
var
  s: string;
begin
  Str(Abs(value): 0: count, s);
  whole := Copy(s, 1, Pos('.', s + '.') - 1);
  decimals := Copy(s, Length(whole) + 2, count)
end;

{ Rounds by the exact binary value, as Format does. Write takes 2.675 for a half, though it is stored as 2.67499... }
function RoundedExactly(value: real; decimals: longint): real;
const
  Splitter = 134217729.0;
var
  scale, scaled, upper, lost: real;
  step: longint;
begin
  scale := 1;
  if decimals < 0 then decimals := 2;
  if (decimals > 10) or (Abs(value) > 1e14) then Exit(value);
  for step := 1 to decimals do scale := 10 * scale;
  scaled := Abs(value) * scale;
  if scaled > 1e14 then Exit(value);
  { Each half of the value's bits times the scale is exact, which shows what the product has lost. }
  upper := Splitter * Abs(value);
  upper := upper - (upper - Abs(value));
  lost := (upper * scale - scaled) + (Abs(value) - upper) * scale;
  Result := (Int(scaled) + Ord(Frac(scaled) - 0.5 >= -lost)) / scale;
  if value < 0 then Result := -Result
end;

function GeneralForm(value: real; precision: longint): string;
var
  figures: string;
  exponent: longint;
begin
  Decompose(value, precision, figures, exponent);
  if (exponent >= precision) or (exponent < -5) then
    Result := Joined(figures[1], WithoutLastZeros(Copy(figures, 2, 17))) + 'E' + IntToStr(exponent)
  else if exponent < 0 then
    Result := Joined('0', WithoutLastZeros(StringOfChar('0', -exponent - 1) + figures))
  else
    Result := Joined(Copy(figures, 1, exponent + 1), WithoutLastZeros(Copy(figures, exponent + 2, 17)))
end;

function ExponentForm(value: real; precision, digits: longint): string;
var
  figures: string;
  exponent: longint;
begin
  Decompose(value, precision, figures, exponent);
  Result := Joined(figures[1], Copy(figures, 2, 17));
  if digits > 4 then digits := 4;
  if (exponent <> 0) or (digits > 0) then
    Result := Result + BoolToStr(exponent < 0, 'E-', 'E+') + Padded(IntToStr(Abs(exponent)), '0', digits)
end;

function FloatToStrF(value: real; style: TFloatFormat; precision, digits: longint): string;
var
  whole, decimals: string;
begin
  if (precision < 0) or (precision > 17) then precision := 17;
  case style of
    ffGeneral: Result := GeneralForm(value, precision);
    ffExponent: Result := ExponentForm(value, precision, digits);
  else
    if digits < 0 then digits := 2 else if digits > 18 then digits := 18;
    SplitFixed(value, digits, whole, decimals);
    if WithoutLastZeros(whole + decimals) = '' then value := 0;
    if style <> ffFixed then whole := Grouped(whole);
    Result := Joined(whole, decimals);
    if style = ffCurrency then Result := Result + '$'
  end;
  if value < 0 then Result := '-' + Result
end;

function FloatToStr(value: real): string;
begin
  Result := FloatToStrF(value, ffGeneral, 15, 0)
end;

{ The text between the quote at a place and its partner. The place moves past both. }
function TakeQuoted(const pattern: string; var place: longint): string;
begin
  Result := Copy(pattern, place + 1, Length(pattern));
  Result := Copy(Result, 1, Pos(pattern[place], Result + pattern[place]) - 1);
  Inc(place, Length(Result) + 2)
end;

{ Counted from 1, in a list such as 'positive;negative;zero'. }
function Section(const list: string; number: longint): string;
begin
  Result := list;
  while number > 1 do
  begin
    Delete(Result, 1, Pos(';', Result + ';'));
    Dec(number)
  end;
  Result := Copy(Result, 1, Pos(';', Result + ';') - 1)
end;

{ Writes abs(value) by one section of a FormatFloat pattern. }
function FormatSection(const pattern: string; value: real): string;
var
  { The '0' and '#' before the point, after it, and after an 'E'. }
  wholePlaces, decimalPlaces, exponentPlaces: string;
  whole, decimals, figures: string;
  isGrouped, isPastPoint: boolean;
  place, exponent, wholeLeft, decimalsUsed: longint;

  function IsExponent: boolean;
  begin
    Result := (pattern[place] in ['E', 'e']) and (place < Length(pattern)) and (pattern[place + 1] in ['+', '-'])
  end;

  procedure Survey;
  var
    isPastExponent: boolean;
  begin
    wholePlaces := ''; decimalPlaces := ''; exponentPlaces := '';
    isGrouped := false; isPastPoint := false; isPastExponent := false;
    place := 1;
    while place <= Length(pattern) do
      if pattern[place] in ['''', '"'] then TakeQuoted(pattern, place)
      else
      begin
        if IsExponent then isPastExponent := true
        else if pattern[place] = '.' then isPastPoint := true
        else if pattern[place] = ',' then isGrouped := true
        else if pattern[place] in ['0', '#'] then
          if isPastExponent then exponentPlaces := exponentPlaces + pattern[place]
          else if isPastPoint then decimalPlaces := decimalPlaces + pattern[place]
          else wholePlaces := wholePlaces + pattern[place];
        Inc(place)
      end
  end;

  procedure FindFigures;
  var
    keepsZeros: boolean;
  begin
    if exponentPlaces = '' then
      SplitFixed(RoundedExactly(value, Length(decimalPlaces)), Length(decimalPlaces), whole, decimals)
    else
    begin
      Decompose(value, Length(wholePlaces + decimalPlaces), figures, exponent);
      figures := figures + StringOfChar('0', Length(pattern));
      whole := Copy(figures, 1, Length(wholePlaces));
      decimals := Copy(figures, Length(whole) + 1, Length(decimalPlaces));
      if value <> 0 then Dec(exponent, Length(whole) - 1)
    end;
    { Free Pascal keeps the zeros of a small value that is rounded away. }
    keepsZeros := (value <> 0) and (WithoutLastZeros(whole + decimals) = '');
    if whole = '0' then whole := '';
    if Pos('0', wholePlaces) > 0 then whole := Padded(whole, '0', Length(wholePlaces) - Pos('0', wholePlaces) + 1);
    if not keepsZeros then
      decimals := Copy(decimals, 1, LastDelimiter('0', decimalPlaces)) +
        WithoutLastZeros(Copy(decimals, LastDelimiter('0', decimalPlaces) + 1, Length(decimals)))
  end;

  { Takes the figures before the point, but for the last few. }
  function TakeWhole(left: longint): string;
  begin
    Result := '';
    while Length(whole) > left do
    begin
      Result := Result + whole[1];
      Delete(whole, 1, 1);
      if isGrouped and (whole <> '') and (Length(whole) mod 3 = 0) then Result := Result + ThousandSeparator
    end
  end;

begin
  Survey;
  if (exponentPlaces = '') and (Abs(value) >= 1e18) then Exit(FloatToStr(Abs(value)));
  FindFigures;
  Result := '';
  wholeLeft := Length(wholePlaces); decimalsUsed := 0;
  place := 1;
  while place <= Length(pattern) do
    if pattern[place] in ['''', '"'] then Result := Result + TakeQuoted(pattern, place)
    else if (exponentPlaces <> '') and IsExponent then
    begin
      Result := Result + pattern[place];
      if exponent < 0 then Result := Result + '-' else if pattern[place + 1] = '+' then Result := Result + '+';
      Result := Result + Padded(IntToStr(Abs(exponent)), '0', Length(exponentPlaces));
      Inc(place, 2 + Length(exponentPlaces))
    end
    else
    begin
      if pattern[place] = '.' then Result := Result + TakeWhole(0) + Copy(DecimalSeparator, 1, Length(decimals))
      else if not (pattern[place] in ['0', '#', ',']) then Result := Result + pattern[place]
      else if pattern[place] <> ',' then
        if wholeLeft > 0 then
        begin
          Dec(wholeLeft);
          Result := Result + TakeWhole(wholeLeft)
        end
        else
        begin
          Inc(decimalsUsed);
          Result := Result + Copy(decimals, decimalsUsed, 1)
        end;
      Inc(place)
    end
end;

function FormatFloat(const pattern: string; value: real): string;
begin
  if (value < 0) and (Section(pattern, 2) <> '') then Result := FormatSection(Section(pattern, 2), value)
  else if (value = 0) and (Section(pattern, 3) <> '') then Result := FormatSection(Section(pattern, 3), 0)
  else if Section(pattern, 1) = '' then Result := FloatToStr(value)
  else Result := BoolToStr(value < 0, '-', '') + FormatSection(Section(pattern, 1), value)
end;

function Format(const pattern: string; const arguments: array of const): string;
var
  place, next, width, precision: longint;
  isLeftAligned: boolean;
  piece: string;

  function Skips(c: char): boolean;
  begin
    Result := (place <= Length(pattern)) and (pattern[place] = c);
    if Result then Inc(place)
  end;

  { The number of the next argument, which must be of one of two types. }
  function Take(wanted, other: longint): longint;
  begin
    if (next < 0) or (next > High(arguments)) then
      Fail('the format ' + QuotedStr(pattern) + ' needs more arguments than it is given');
    if (arguments[next].VType <> wanted) and (arguments[next].VType <> other) then
      Fail('argument ' + IntToStr(next + 1) + ' has the wrong type for the format ' + QuotedStr(pattern));
    Result := next;
    Inc(next)
  end;

  function TakeInteger: int64;
  begin
    Result := arguments[Take(vtInteger, vtInteger)].VInteger
  end;

  function TakeReal(style: TFloatFormat; figures, digits: longint): string;
  var
    value: real;
  begin
    value := arguments[Take(vtExtended, vtExtended)].VExtended;
    if style >= ffFixed then value := RoundedExactly(value, digits);
    Result := FloatToStrF(value, style, figures, digits)
  end;

  function TakeString: string;
  var
    number: longint;
  begin
    number := Take(vtString, vtChar);
    if arguments[number].VType = vtChar then Result := Chr(arguments[number].VInteger)
    else Result := arguments[number].VString
  end;

  { Digits, or '*' for the next argument. It is -1 if there are neither. }
  function ReadNumber: longint;
  begin
    if Skips('*') then Exit(TakeInteger);
    Result := -1;
    while (place <= Length(pattern)) and (pattern[place] in ['0'..'9']) do
    begin
      if Result < 0 then Result := 0;
      Result := 10 * Result + Ord(pattern[place]) - Ord('0');
      Inc(place)
    end
  end;

  (* What follows a '%': [index:][-][width][.precision] *)
  procedure ReadLayout;
  begin
    width := ReadNumber;
    if Skips(':') then
    begin
      if width < 0 then next := 0 else next := width;
      width := ReadNumber
    end;
    isLeftAligned := (width < 0) and Skips('-');
    if isLeftAligned then width := ReadNumber
    else if width < -1 then
    begin
      isLeftAligned := true;
      width := -width
    end;
    precision := -1;
    if Skips('.') then
    begin
      precision := ReadNumber;
      if precision < 0 then precision := 0
    end
  end;

  function Converted(letter: char): string;
  begin
    case UpCase(letter) of
      'D', 'U':
        begin
          Result := IntToStr(TakeInteger);
          if Result[1] = '-' then Result := '-' + Padded(Copy(Result, 2, 20), '0', precision)
          else Result := Padded(Result, '0', precision)
        end;
      'X': Result := IntToHex(TakeInteger, precision);
      'E': Result := TakeReal(ffExponent, precision, 3);
      'G': Result := TakeReal(ffGeneral, precision, 3);
      'F': Result := TakeReal(ffFixed, -1, precision);
      'N': Result := TakeReal(ffNumber, -1, precision);
      'M': Result := TakeReal(ffCurrency, -1, precision);
      'S': if precision < 0 then Result := TakeString else Result := Copy(TakeString, 1, precision);
      '%': Result := '%';
    else
      Fail('the format ' + QuotedStr(pattern) + ' has a % that no d, u, x, e, f, g, n, m or s follows')
    end
  end;

begin
  Result := '';
  place := 1; next := 0;
  while place <= Length(pattern) do
  begin
    if Skips('%') then
    begin
      ReadLayout;
      if place > Length(pattern) then piece := Converted(' ') else piece := Converted(pattern[place]);
      if isLeftAligned then Result := Result + piece + StringOfChar(' ', width - Length(piece))
      else Result := Result + Padded(piece, ' ', width)
    end
    else Result := Result + pattern[place];
    Inc(place)
  end
end;

{ Strings to numbers }

function TryStrToInt64(const s: string; out value: int64): boolean;
var
  wrong: longint;
begin
  Val(s, value, wrong);
  Result := wrong = 0
end;

function TryStrToInt(const s: string; out value: longint): boolean;
begin
  Result := TryStrToInt64(s, value)
end;

function TryStrToFloat(const s: string; out value: real): boolean;
var
  wrong: longint;
begin
  Val(StringReplace(Trim(s), DecimalSeparator, '.', []), value, wrong);
  Result := (wrong = 0) and ((DecimalSeparator = '.') or (Pos('.', s) = 0))
end;

function StrToInt64(const s: string): int64;
begin
  if not TryStrToInt64(s, Result) then Fail(QuotedStr(s) + ' is not an integer')
end;

function StrToInt(const s: string): longint;
begin
  Result := StrToInt64(s)
end;

function StrToFloat(const s: string): real;
begin
  if not TryStrToFloat(s, Result) then Fail(QuotedStr(s) + ' is not a number')
end;

function StrToBool(const s: string): boolean;
var
  number: real;
begin
  if TryStrToFloat(s, number) then Exit(number <> 0);
  Result := SameText(s, 'true');
  if not Result and not SameText(s, 'false') then Fail(QuotedStr(s) + ' is neither true nor false')
end;

function StrToInt64Def(const s: string; default: int64): int64;
begin
  if not TryStrToInt64(s, Result) then Result := default
end;

function StrToIntDef(const s: string; default: longint): longint;
begin
  Result := StrToInt64Def(s, default)
end;

function StrToFloatDef(const s: string; default: real): real;
begin
  if not TryStrToFloat(s, Result) then Result := default
end;

{ Strings }

function UpperCase(const s: string): string;
begin
  Result := UpCase(s)
end;

function AnsiUpperCase(const s: string): string;
begin
  Result := UpCase(s)
end;

function AnsiLowerCase(const s: string): string;
begin
  Result := LowerCase(s)
end;

function Trim(const s: string): string;
begin
  Result := TrimLeft(TrimRight(s))
end;

function TrimLeft(const s: string): string;
var
  first: longint;
begin
  first := 1;
  while (first <= Length(s)) and (s[first] <= ' ') do Inc(first);
  Result := Copy(s, first, Length(s))
end;

function TrimRight(const s: string): string;
var
  last: longint;
begin
  last := Length(s);
  while (last > 0) and (s[last] <= ' ') do Dec(last);
  Result := Copy(s, 1, last)
end;

function LeftStr(const s: string; count: longint): string;
begin
  Result := Copy(s, 1, count)
end;

function RightStr(const s: string; count: longint): string;
begin
  if count > Length(s) then Result := s else Result := Copy(s, Length(s) - count + 1, count)
end;

function QuotedStr(const s: string): string;
begin
  Result := '''' + StringReplace(s, '''', '''''', [rfReplaceAll]) + ''''
end;

{ The difference of the first characters that differ, or else -1, 0 or 1 by the lengths. }
function CompareStr(const a, b: string): longint;
var
  place: longint;
begin
  for place := 1 to Length(a) do
    if (place <= Length(b)) and (a[place] <> b[place]) then Exit(Ord(a[place]) - Ord(b[place]));
  Result := Ord(Length(a) > Length(b)) - Ord(Length(a) < Length(b))
end;

function CompareText(const a, b: string): longint;
begin
  Result := CompareStr(UpCase(a), UpCase(b))
end;

function AnsiCompareStr(const a, b: string): longint;
begin
  Result := CompareStr(a, b)
end;

function AnsiCompareText(const a, b: string): longint;
begin
  Result := Ord(LowerCase(a) > LowerCase(b)) - Ord(LowerCase(a) < LowerCase(b))
end;

function SameText(const a, b: string): boolean;
begin
  Result := LowerCase(a) = LowerCase(b)
end;

function AnsiPos(const part, s: string): longint;
begin
  Result := Pos(part, s)
end;

function CharInSet(c: char; const members: TSysCharSet): boolean;
begin
  Result := c in members
end;

function LastDelimiter(const delimiters, s: string): longint;
begin
  Result := Length(s);
  while (Result > 0) and (Pos(s[Result], delimiters) = 0) do Dec(Result)
end;

function StringReplace(const s, old, replacement: string; flags: TReplaceFlags): string;
var
  searched, sought: string;
  from, found: longint;
begin
  searched := s; sought := old;
  if rfIgnoreCase in flags then
  begin
    searched := UpCase(s);
    sought := UpCase(old)
  end;
  Result := '';
  from := 1;
  repeat
    found := Pos(sought, searched, from);
    if found > 0 then
    begin
      Result := Result + Copy(s, from, found - from) + replacement;
      from := found + Length(old)
    end
  until (found = 0) or not (rfReplaceAll in flags);
  Result := Result + Copy(s, from, Length(s))
end;

{ Files. The empty name would mean the console. }

{$I-}
function FileExists(const name: string): boolean;
var
  f: text;
begin
  if name = '' then Exit(false);
  Assign(f, name);
  Reset(f);
  Result := IOResult = 0;
  if Result then Close(f)
end;

function DeleteFile(const name: string): boolean;
var
  f: text;
begin
  Assign(f, name);
  Erase(f);
  Result := IOResult = 0
end;

function RenameFile(const name, newName: string): boolean;
var
  f: text;
begin
  Assign(f, name);
  Rename(f, newName);
  Result := IOResult = 0
end;
{$I+}

function ExtractFilePath(const name: string): string;
begin
  Result := Copy(name, 1, LastDelimiter('/\', name))
end;

function ExtractFileName(const name: string): string;
begin
  Result := Copy(name, LastDelimiter('/\', name) + 1, Length(name))
end;

function ExtractFileExt(const name: string): string;
begin
  Result := ExtractFileName(name);
  if LastDelimiter('.', Result) > 1 then Delete(Result, 1, LastDelimiter('.', Result) - 1) else Result := ''
end;

function ChangeFileExt(const name, extension: string): string;
begin
  Result := Copy(name, 1, Length(name) - Length(ExtractFileExt(name))) + extension
end;

{ Dates and times. The clock shows universal time. }

function Now: TDateTime;
begin
  Result := UnixDateDelta + GetTickCount64 / MSecsPerDay
end;

function Date: TDateTime;
begin
  Result := Int(Now)
end;

function Time: TDateTime;
begin
  Result := Frac(Now)
end;

function IsLeapYear(year: longint): boolean;
begin
  Result := (year mod 4 = 0) and ((year mod 100 <> 0) or (year mod 400 = 0))
end;

function DaysInMonth(year, month: longint): longint;
begin
  if month = 2 then Result := 28 + Ord(IsLeapYear(year)) else Result := 31 - Ord(month in [4, 6, 9, 11])
end;

function DaysBeforeYear(year: longint): longint;
begin
  Dec(year);
  Result := 365 * year + year div 4 - year div 100 + year div 400
end;

{ Sunday is 1. }
function DayOfWeek(moment: TDateTime): longint;
begin
  Result := (Trunc(moment) + DateDelta) mod 7 + 1
end;

function TryEncodeDate(year, month, day: longint; out moment: TDateTime): boolean;
var
  earlier: longint;
begin
  Result := (year >= 1) and (year <= 9999) and (month >= 1) and (month <= 12) and
    (day >= 1) and (day <= DaysInMonth(year, month));
  moment := 0;
  if not Result then Exit;
  for earlier := 1 to month - 1 do Inc(day, DaysInMonth(year, earlier));
  moment := DaysBeforeYear(year) + day - DateDelta
end;

function EncodeDate(year, month, day: longint): TDateTime;
begin
  if not TryEncodeDate(year, month, day, Result) then
    Fail('there is no date ' + IntToStr(year) + '-' + IntToStr(month) + '-' + IntToStr(day))
end;

function EncodeTime(hour, minute, second, millisecond: longint): TDateTime;
begin
  if (hour > 23) or (minute > 59) or (second > 59) or (millisecond > 999) then
    Fail('there is no time ' + IntToStr(hour) + ':' + IntToStr(minute) + ':' + IntToStr(second));
  Result := (((hour * 60 + minute) * 60 + second) * 1000 + millisecond) / MSecsPerDay
end;

function DateTimeToTimeStamp(moment: TDateTime): TTimeStamp;
var
  milliseconds: int64;
begin
  milliseconds := Round(moment * MSecsPerDay);
  Result.Time := Abs(milliseconds) mod MSecsPerDay;
  Result.Date := milliseconds div MSecsPerDay + DateDelta
end;

function TimeStampToMSecs(const stamp: TTimeStamp): int64;
begin
  Result := stamp.Date * MSecsPerDay + stamp.Time
end;

procedure DecodeDate(moment: TDateTime; out year, month, day: word);
var
  days: longint;
begin
  days := DateTimeToTimeStamp(moment).Date;
  year := days div 366 + 1;
  while DaysBeforeYear(year + 1) < days do Inc(year);
  day := days - DaysBeforeYear(year);
  month := 1;
  while day > DaysInMonth(year, month) do
  begin
    Dec(day, DaysInMonth(year, month));
    Inc(month)
  end
end;

procedure DecodeTime(moment: TDateTime; out hour, minute, second, millisecond: word);
var
  milliseconds: longint;
begin
  milliseconds := DateTimeToTimeStamp(moment).Time;
  hour := milliseconds div 3600000;
  minute := milliseconds div 60000 mod 60;
  second := milliseconds div 1000 mod 60;
  millisecond := milliseconds mod 1000
end;

function FormatDateTime(const pattern: string; moment: TDateTime): string;
const
  Days = 'Sunday;Monday;Tuesday;Wednesday;Thursday;Friday;Saturday';
  Months = 'January;February;March;April;May;June;July;August;September;October;November;December';
var
  year, month, day, hour, minute, second, millisecond: word;
  place, count: longint;
  letter, lastLetter: char;

  { Two letters ask for two figures. }
  function Figures(value: longint): string;
  begin
    Result := Padded(IntToStr(value), '0', 1 + Ord(count > 1))
  end;

  { Three letters ask for a short name, and more for the whole. }
  function Named(const names: string; number: longint): string;
  begin
    Result := Section(names, number);
    if count = 3 then Result := Copy(Result, 1, 3)
  end;

  function Field: string;
  begin
    case letter of
      'Y': if count > 2 then Result := Padded(IntToStr(year), '0', 4)
           else Result := Padded(IntToStr(year mod 100), '0', 2);
      'M': if lastLetter = 'H' then Result := Figures(minute)
           else if count > 2 then Result := Named(Months, month)
           else Result := Figures(month);
      'D': if count > 2 then Result := Named(Days, DayOfWeek(moment)) else Result := Figures(day);
      'H': if Pos('AM/PM', UpCase(pattern)) > 0 then Result := Figures((hour + 11) mod 12 + 1)
           else Result := Figures(hour);
      'N': Result := Figures(minute);
      'S': Result := Figures(second);
      'Z': Result := Padded(IntToStr(millisecond), '0', 3 * Ord(count > 1));
      '/': Result := StringOfChar('-', count);
    else
      Result := Copy(pattern, place, count)
    end
  end;

begin
  DecodeDate(moment, year, month, day);
  DecodeTime(moment, hour, minute, second, millisecond);
  Result := '';
  place := 1; lastLetter := ' ';
  while place <= Length(pattern) do
    if pattern[place] in ['''', '"'] then Result := Result + TakeQuoted(pattern, place)
    else if SameText(Copy(pattern, place, 5), 'am/pm') then
    begin
      Result := Result + Copy(pattern, place + 3 * (hour div 12), 2);
      Inc(place, 5)
    end
    else
    begin
      letter := UpCase(pattern[place]);
      count := 1;
      while (place + count <= Length(pattern)) and (UpCase(pattern[place + count]) = letter) do Inc(count);
      Result := Result + Field;
      if letter in ['A'..'Z'] then lastLetter := letter;
      Inc(place, count)
    end
end;

function DateToStr(moment: TDateTime): string;
begin
  Result := FormatDateTime('d/m/y', moment)
end;

function TimeToStr(moment: TDateTime): string;
begin
  Result := FormatDateTime('hh:nn:ss', moment)
end;

function DateTimeToStr(moment: TDateTime): string;
begin
  Result := DateToStr(moment);
  if Frac(moment) <> 0 then Result := Result + ' ' + TimeToStr(moment)
end;

end.
