{ More routines for strings, as in Free Pascal's unit of this name. }
unit StrUtils;

{$mode objfpc}{$H+}

interface

uses SysUtils;

const
  StdWordDelims = [#0..' ', ',', '.', ';', '/', '\', ':', '''', '"', '`', '(', ')', '[', ']', '{', '}'];

function IfThen(condition: boolean; const ifTrue: string; const ifFalse: string = ''): string; overload;
function ReverseString(const s: string): string;
function AnsiReverseString(const s: string): string;
function DupeString(const s: string; count: longint): string;
function LeftStr(const s: string; count: longint): string;
function RightStr(const s: string; count: longint): string;
function MidStr(const s: string; first, count: longint): string;
function StuffString(const s: string; first, count: longint; const replacement: string): string;
function ReplaceStr(const s, old, replacement: string): string;
function ReplaceText(const s, old, replacement: string): string;
function AnsiReplaceStr(const s, old, replacement: string): string;
function AnsiReplaceText(const s, old, replacement: string): string;

function PosEx(const part, s: string; from: longint = 1): longint;
function RPos(const part, s: string): longint;
function ContainsStr(const s, part: string): boolean;
function ContainsText(const s, part: string): boolean;
function StartsStr(const part, s: string): boolean;
function StartsText(const part, s: string): boolean;
function EndsStr(const part, s: string): boolean;
function EndsText(const part, s: string): boolean;
function AnsiContainsStr(const s, part: string): boolean;
function AnsiContainsText(const s, part: string): boolean;
function AnsiStartsStr(const part, s: string): boolean;
function AnsiEndsStr(const part, s: string): boolean;

function AddChar(filler: char; const s: string; width: longint): string;
function AddCharR(filler: char; const s: string; width: longint): string;
function PadLeft(const s: string; width: longint): string;
function PadRight(const s: string; width: longint): string;
function PadCenter(const s: string; width: longint): string;
function DelChars(const s: string; c: char): string;
function DelSpace(const s: string): string;
function DelSpace1(const s: string): string;

function WordCount(const s: string; const delimiters: TSysCharSet): longint;
function ExtractWord(number: longint; const s: string; const delimiters: TSysCharSet): string;
function AnsiProperCase(const s: string; const delimiters: TSysCharSet): string;
function SplitString(const s, delimiter: string): TStringArray;

function Dec2Numb(value: int64; width, base: longint): string;
function Numb2Dec(const s: string; base: longint): int64;
function Hex2Dec(const s: string): int64;
function IntToBin(value: int64; digits: longint): string;
function IntToRoman(value: longint): string;
function RomanToInt(const s: string): longint;

implementation

const
  Figures = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ';
  { Each stands for five or two times the one before. }
  Numerals = 'IVXLCDM';

procedure Fail(message: string); external 'err';

function IfThen(condition: boolean; const ifTrue: string; const ifFalse: string): string;
begin
  Result := BoolToStr(condition, ifTrue, ifFalse)
end;

function ReverseString(const s: string): string;
var
  place: longint;
begin
  Result := '';
  for place := Length(s) downto 1 do Result := Result + s[place]
end;

function AnsiReverseString(const s: string): string;
begin
  Result := ReverseString(s)
end;

function DupeString(const s: string; count: longint): string;
var
  turn: longint;
begin
  Result := '';
  for turn := 1 to count do Result := Result + s
end;

function LeftStr(const s: string; count: longint): string;
begin
  Result := SysUtils.LeftStr(s, count)
end;

function RightStr(const s: string; count: longint): string;
begin
  Result := SysUtils.RightStr(s, count)
end;

function MidStr(const s: string; first, count: longint): string;
begin
  Result := Copy(s, first, count)
end;

function StuffString(const s: string; first, count: longint; const replacement: string): string;
begin
  Result := Copy(s, 1, first - 1) + replacement + Copy(s, first + count, Length(s))
end;

function ReplaceStr(const s, old, replacement: string): string;
begin
  Result := StringReplace(s, old, replacement, [rfReplaceAll])
end;

function ReplaceText(const s, old, replacement: string): string;
begin
  Result := StringReplace(s, old, replacement, [rfReplaceAll, rfIgnoreCase])
end;

function AnsiReplaceStr(const s, old, replacement: string): string;
begin
  Result := ReplaceStr(s, old, replacement)
end;

function AnsiReplaceText(const s, old, replacement: string): string;
begin
  Result := ReplaceText(s, old, replacement)
end;

{ Searching }

function PosEx(const part, s: string; from: longint): longint;
begin
  Result := Pos(part, s, from)
end;

function RPos(const part, s: string): longint;
begin
  Result := Pos(ReverseString(part), ReverseString(s));
  if Result > 0 then Result := Length(s) - Length(part) - Result + 2
end;

function ContainsStr(const s, part: string): boolean;
begin
  Result := Pos(part, s) > 0
end;

function ContainsText(const s, part: string): boolean;
begin
  Result := ContainsStr(UpCase(s), UpCase(part))
end;

function StartsStr(const part, s: string): boolean;
begin
  Result := LeftStr(s, Length(part)) = part
end;

function StartsText(const part, s: string): boolean;
begin
  Result := SameText(LeftStr(s, Length(part)), part)
end;

function EndsStr(const part, s: string): boolean;
begin
  Result := RightStr(s, Length(part)) = part
end;

function EndsText(const part, s: string): boolean;
begin
  Result := SameText(RightStr(s, Length(part)), part)
end;

function AnsiContainsStr(const s, part: string): boolean;
begin
  Result := ContainsStr(s, part)
end;

function AnsiContainsText(const s, part: string): boolean;
begin
  Result := ContainsText(s, part)
end;

function AnsiStartsStr(const part, s: string): boolean;
begin
  Result := StartsStr(part, s)
end;

function AnsiEndsStr(const part, s: string): boolean;
begin
  Result := EndsStr(part, s)
end;

{ Padding }

function AddChar(filler: char; const s: string; width: longint): string;
begin
  Result := StringOfChar(filler, width - Length(s)) + s
end;

function AddCharR(filler: char; const s: string; width: longint): string;
begin
  Result := s + StringOfChar(filler, width - Length(s))
end;

function PadLeft(const s: string; width: longint): string;
begin
  Result := AddChar(' ', s, width)
end;

function PadRight(const s: string; width: longint): string;
begin
  Result := AddCharR(' ', s, width)
end;

function PadCenter(const s: string; width: longint): string;
begin
  Result := PadRight(StringOfChar(' ', width div 2 - Length(s) div 2) + s, width)
end;

function DelChars(const s: string; c: char): string;
begin
  Result := ReplaceStr(s, c, '')
end;

function DelSpace(const s: string): string;
begin
  Result := DelChars(s, ' ')
end;

{ Leaves one space of each run. }
function DelSpace1(const s: string): string;
begin
  Result := s;
  while ContainsStr(Result, '  ') do Result := ReplaceStr(Result, '  ', ' ')
end;

{ Words }

function StartsWord(const s: string; place: longint; const delimiters: TSysCharSet): boolean;
begin
  Result := not (s[place] in delimiters) and ((place = 1) or (s[place - 1] in delimiters))
end;

function WordCount(const s: string; const delimiters: TSysCharSet): longint;
var
  place: longint;
begin
  Result := 0;
  for place := 1 to Length(s) do
    if StartsWord(s, place, delimiters) then Inc(Result)
end;

function ExtractWord(number: longint; const s: string; const delimiters: TSysCharSet): string;
var
  place: longint;
begin
  Result := '';
  for place := 1 to Length(s) do
  begin
    if StartsWord(s, place, delimiters) then Dec(number);
    if (number = 0) and not (s[place] in delimiters) then Result := Result + s[place]
  end
end;

function AnsiProperCase(const s: string; const delimiters: TSysCharSet): string;
var
  place: longint;
begin
  Result := LowerCase(s);
  for place := 1 to Length(s) do
    if StartsWord(s, place, delimiters) then Result[place] := UpCase(s[place])
end;

function SplitString(const s, delimiter: string): TStringArray;
var
  from, found: longint;
begin
  SetLength(Result, 0);
  from := 1;
  repeat
    found := Pos(delimiter, s, from);
    SetLength(Result, Length(Result) + 1);
    if found = 0 then Result[High(Result)] := Copy(s, from, Length(s))
    else Result[High(Result)] := Copy(s, from, found - from);
    from := found + Length(delimiter)
  until found = 0
end;

{ Numbers }

function Dec2Numb(value: int64; width, base: longint): string;
begin
  Result := '';
  repeat
    Result := Copy(Figures, value mod base + 1, 1) + Result;
    value := value div base
  until value = 0;
  Result := AddChar('0', Result, width)
end;

function Numb2Dec(const s: string; base: longint): int64;
var
  place: longint;
begin
  Result := 0;
  for place := 1 to Length(s) do Result := Result * base + Pos(UpCase(s[place]), Figures) - 1
end;

function Hex2Dec(const s: string): int64;
begin
  Result := StrToInt64('$' + DelChars(s, '$'))
end;

function IntToBin(value: int64; digits: longint): string;
var
  bit: longint;
begin
  Result := '';
  for bit := digits - 1 downto 0 do Result := Result + IntToStr(value shr bit and 1)
end;

function IntToRoman(value: longint): string;
var
  one, five, ten: string;
  place, figure, worth: longint;
begin
  Result := StringOfChar('M', value div 1000);
  worth := 100;
  for place := 2 downto 0 do
  begin
    one := Copy(Numerals, 2 * place + 1, 1);
    five := Copy(Numerals, 2 * place + 2, 1);
    ten := Copy(Numerals, 2 * place + 3, 1);
    figure := value div worth mod 10;
    if figure = 9 then Result := Result + one + ten
    else if figure = 4 then Result := Result + one + five
    else Result := Result + DupeString(five, figure div 5) + DupeString(one, figure mod 5);
    worth := worth div 10
  end
end;

function RomanToInt(const s: string): longint;
var
  place, rank, step, worth, following: longint;
begin
  Result := 0; following := 0;
  for place := Length(s) downto 1 do
  begin
    rank := Pos(UpCase(s[place]), Numerals);
    if rank = 0 then Fail(QuotedStr(s) + ' is not a Roman number');
    worth := 1;
    for step := 2 to rank do worth := worth * (5 - 3 * (step mod 2));
    if worth < following then Dec(Result, worth) else Inc(Result, worth);
    following := worth
  end
end;

end.
