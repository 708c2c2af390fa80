{ The names that every program can use under --std extended, as far as Pascal can describe them.
  The others, such as write and length, are in src/sema. Only what a program uses is linked. }
unit system;
{$mode objfpc}{$H+}

interface

const
  MaxLongint = 2147483647;
  MaxSmallint = 32767;
  Pi = 3.14159265358979323846;
  LineEnding = #10;
  sLineBreak = LineEnding;
  DirectorySeparator = '/';
  vtInteger = 0;
  vtBoolean = 1;
  vtChar = 2;
  vtExtended = 3;
  vtString = 4;

type
  Byte = 0..255;
  ShortInt = -128..127;
  Word = 0..65535;
  SmallInt = -32768..32767;
  LongWord = 0..4294967295;
  Cardinal = LongWord;
  DWord = LongWord;
  UInt8 = Byte;
  UInt16 = Word;
  UInt32 = LongWord;
  UInt64 = QWord;
  Int8 = ShortInt;
  Int16 = SmallInt;
  Int32 = LongInt;
  SizeInt = Int64;
  NativeInt = Int64;
  Double = Real;
  Comp = Real;
  Currency = Real;
  Real48 = Real;
  AnsiChar = Char;
  UTF8String = AnsiString;
  TextFile = Text;
  PInteger = ^Integer;
  PLongInt = ^LongInt;
  PByte = ^Byte;

  { One element of an `array of const`. A Boolean or a character is in VInteger. }
  TVarRec = record
    VType: Integer;
    VInteger: Int64;
    VExtended: Real;
    VString: AnsiString
  end;

var
  RandSeed: Int64;
  { Programs may set it, but a typed file is always open for both reading and writing. }
  FileMode: Byte = 2;

procedure Halt(Status: Integer = 0); external 'ext';
procedure RunError(Number: Integer = 0);
procedure Assert(Condition: Boolean; const Reason: string = '');
function ParamCount: Integer; external 'agc';
function ParamStr(Number: Integer): string; external 'arg';

function IOResult: Integer; external 'ior';
procedure ChDir(const Path: AnsiString); external 'cdr';
procedure MkDir(const Path: AnsiString); external 'mkd';
procedure RmDir(const Path: AnsiString); external 'rmd';
procedure GetDir(Drive: Byte; var Path: ShortString);
procedure GetDir(Drive: Byte; var Path: AnsiString);
function SeekEof: Boolean;
function SeekEof(var F: Text): Boolean;
function SeekEoln: Boolean;
function SeekEoln(var F: Text): Boolean;

procedure Randomize;
function Random: Real;
function Random(Limit: Int64): Int64;

function Int(X: Real): Real;
function Frac(X: Real): Real;
function Lo(N: Int64): Byte;
function Hi(N: Int64): Byte;
function Swap(N: Word): Word;

function Pos(const Part, S: string; From: Integer = 1): Integer;
function UpCase(C: Char): Char;
function UpCase(const S: string): string;
function LowerCase(C: Char): Char;
function LowerCase(const S: string): string;
function StringOfChar(C: Char; Count: Integer): string;
function Space(Count: Integer): string;
function BinStr(N: Int64; Digits: Integer): string;
function OctStr(N: Int64; Digits: Integer): string;
function HexStr(N: Int64; Digits: Integer): string;

implementation

procedure Fail(const Reason: string); external 'err';
function TwisterBits: Int64; external 'ran';
procedure SeedTwister(Seed: Int64); external 'sed';
function FreshSeed: Int64; external 'fsd';
function Slice(const S: string; Skipped, Count, ElementSize: Int64): string; external 'sub';

procedure RunError(Number: Integer);
var Digits: string;
begin
  Str(Number, Digits);
  Fail('the program stopped itself with error ' + Digits)
end;

procedure Assert(Condition: Boolean; const Reason: string);
begin
  if Condition then Exit;
  if Reason = '' then Fail('this assertion does not hold')
  else Fail('this assertion does not hold: ' + Reason)
end;

{ Files }

function CurrentDirectory: AnsiString; external 'cwd';

procedure GetDir(Drive: Byte; var Path: ShortString);
begin
  Path := CurrentDirectory
end;

procedure GetDir(Drive: Byte; var Path: AnsiString);
begin
  Path := CurrentDirectory
end;

function SeekEof(var F: Text): Boolean;
begin
  while not Eof(F) and (F^ in [#9, #10, #13, ' ']) do Get(F);
  Result := Eof(F)
end;

function SeekEof: Boolean;
begin
  Result := SeekEof(Input)
end;

function SeekEoln(var F: Text): Boolean;
begin
  while not Eoln(F) and (F^ in [#9, ' ']) do Get(F);
  Result := Eoln(F)
end;

function SeekEoln: Boolean;
begin
  Result := SeekEoln(Input)
end;

{ Random numbers }

var SeedInUse: Int64;

{ A program starts a new sequence by assigning to RandSeed. Taking the seed away at once
  lets it start the same sequence twice. }
function RandomBits: Int64;
begin
  if RandSeed <> SeedInUse then
  begin
    SeedTwister(RandSeed and $FFFFFFFF);
    RandSeed := not RandSeed;
    SeedInUse := RandSeed
  end;
  Result := TwisterBits
end;

procedure Randomize;
begin
  RandSeed := FreshSeed;
  SeedInUse := not RandSeed
end;

function Random: Real;
begin
  Result := RandomBits / 4294967296
end;

function Random(Limit: Int64): Int64;
begin
  if Limit < 0 then Result := -Random(-Limit)
  else if Limit <= MaxLongint then Result := (RandomBits * Limit) shr 32
  else
  begin
    Result := RandomBits;
    Result := (Result or ((RandomBits and MaxLongint) shl 32)) mod Limit
  end
end;

{ Numbers }

function Int(X: Real): Real;
begin
  { A real of this size has no fraction, and may not fit in an integer. }
  if Abs(X) > 1e18 then Result := X else Result := Trunc(X)
end;

function Frac(X: Real): Real;
begin
  Result := X - Int(X)
end;

function Lo(N: Int64): Byte;
begin
  Result := N and 255
end;

function Hi(N: Int64): Byte;
begin
  Result := (N shr 8) and 255
end;

function Swap(N: Word): Word;
begin
  Result := Lo(N) * 256 + Hi(N)
end;

{ Strings }

function Pos(const Part, S: string; From: Integer): Integer;
var Start, Matched: Integer;
begin
  if (Length(Part) > 0) and (From > 0) then
    for Start := From to Length(S) - Length(Part) + 1 do
    begin
      Matched := 0;
      while (Matched < Length(Part)) and (S[Start + Matched] = Part[Matched + 1]) do Inc(Matched);
      if Matched = Length(Part) then Exit(Start)
    end;
  Result := 0
end;

function UpCase(C: Char): Char;
begin
  if (C >= 'a') and (C <= 'z') then Result := Chr(Ord(C) - 32) else Result := C
end;

function UpCase(const S: string): string;
var I: Integer;
begin
  Result := S;
  for I := 1 to Length(S) do Result[I] := UpCase(S[I])
end;

function LowerCase(C: Char): Char;
begin
  if (C >= 'A') and (C <= 'Z') then Result := Chr(Ord(C) + 32) else Result := C
end;

function LowerCase(const S: string): string;
var I: Integer;
begin
  Result := S;
  for I := 1 to Length(S) do Result[I] := LowerCase(S[I])
end;

function StringOfChar(C: Char; Count: Integer): string;
begin
  Result := '';
  if Count <= 0 then Exit;
  SetLength(Result, Count);
  FillChar(Result[1], Count, C)
end;

function Space(Count: Integer): string;
begin
  Result := StringOfChar(' ', Count)
end;

function LowDigits(N: Int64; Digits, BitsInDigit: Integer): string;
const Symbols = '0123456789ABCDEF';
var I: Integer;
begin
  Result := Space(Digits);
  for I := Digits downto 1 do
  begin
    Result[I] := Symbols[1 + N and (1 shl BitsInDigit - 1)];
    N := N shr BitsInDigit
  end
end;

function BinStr(N: Int64; Digits: Integer): string;
begin
  Result := LowDigits(N, Digits, 1)
end;

function OctStr(N: Int64; Digits: Integer): string;
begin
  Result := LowDigits(N, Digits, 3)
end;

function HexStr(N: Int64; Digits: Integer): string;
begin
  Result := LowDigits(N, Digits, 4)
end;

{ The compiler calls the routines below by name. }

{ Copy }
function Substring(const S: string; First, Count: Int64): string;
begin
  if First < 1 then First := 1;
  Result := Slice(S, First - 1, Count, 1)
end;

{ Delete }
function Without(const S: string; First, Count: Int64): string;
begin
  if (First < 1) or (First > Length(S)) or (Count <= 0) then Result := S
  else if Count > Length(S) - First then Result := Slice(S, 0, First - 1, 1)
  else if First = 1 then Result := Slice(S, Count, Length(S), 1)
  else Result := Slice(S, 0, First - 1, 1) + Slice(S, First - 1 + Count, Length(S), 1)
end;

{ Insert }
function WithInserted(const S, Part: string; Position: Int64): string;
begin
  if Position < 1 then Position := 1;
  Result := Slice(S, 0, Position - 1, 1) + Part + Slice(S, Position - 1, Length(S), 1)
end;

{ SetLength of a string[n] }
function Clamped(N, Greatest: Int64): Int64;
begin
  if N < 0 then Result := 0 else if N > Greatest then Result := Greatest else Result := N
end;

{ An array of characters in place of a string. One that starts at index 0 ends at its first #0. }
function StringOfArray(const Characters: array of Char; IsTerminated: Boolean): string;
var C: Char;
begin
  Result := '';
  for C in Characters do
    if IsTerminated and (C = #0) then Exit else Result := Result + C
end;

{ A string in place of an array of characters }
function PaddedString(const S: string; Size: Int64): string;
begin
  Result := S + StringOfChar(#0, Size - Length(S))
end;

{ Write of an enumeration: the word that follows N blanks, with the padding on its right. }
function NthWord(const Words: string; N, Width: Int64): string;
var C: Char;
begin
  Result := '';
  for C in Words do
    if C = ' ' then Dec(N) else if N = 0 then Result := Result + C;
  Result := Result + Space(Width - Length(Result))
end;

{ Read of an enumeration: how many of the words come before the one that is next in the file. }
function ReadWordOf(var F: Text; const Words: string): Int64;
var Name: string;
    Start, I: Integer;
begin
  Name := '';
  if not SeekEof(F) then
    while not Eoln(F) and (UpCase(F^) in ['A'..'Z', '0'..'9', '_']) do
    begin
      Name := Name + F^;
      Get(F)
    end;
  Start := Pos(UpCase(' ' + Name + ' '), UpCase(' ' + Words + ' '));
  if Start = 0 then Fail('`' + Name + '` is none of the names that can be read here: ' + Words);
  Result := 0;
  for I := 1 to Start - 1 do Inc(Result, Ord(Words[I] = ' '))
end;

{ FillChar: the number that has this byte in each of its bytes. }
function RepeatedByte(Value, Bytes: Int64; IsSigned: Boolean): Int64;
var I: Integer;
begin
  if IsSigned and (Value and 128 <> 0) then Result := -1 else Result := 0;
  for I := 1 to Bytes do Result := (Result shl 8) or (Value and 255)
end;

{ The operator ** }
function IntegerPower(Base, Exponent: Int64): Int64;
begin
  if Exponent < 0 then Result := Ord(Abs(Base) = 1) * IntegerPower(Ord(Base > 0) * 2 - 1, -Exponent)
  else if Exponent = 0 then Result := 1
  else if Odd(Exponent) then Result := Base * IntegerPower(Base, Exponent - 1)
  else Result := Sqr(IntegerPower(Base, Exponent div 2))
end;

function RealPower(Base, Exponent: Real): Real;
begin
  if Exponent = 0 then Result := 1
  else if Exponent < 0 then Result := 1 / RealPower(Base, -Exponent)
  else if Base = 0 then Result := 0
  else if Frac(Exponent) <> 0 then Result := Exp(Exponent * Ln(Base))
  else if Frac(Exponent / 2) <> 0 then Result := Base * RealPower(Base, Exponent - 1)
  else Result := Sqr(RealPower(Base, Exponent / 2))
end;

{ The elements of an array of const }
function Tagged(VType: Integer; N: Int64; X: Real; const S: string): TVarRec;
begin
  Result.VType := VType;
  Result.VInteger := N;
  Result.VExtended := X;
  Result.VString := S
end;

function VarRecOf(N: Int64): TVarRec;
begin
  Result := Tagged(vtInteger, N, 0, '')
end;

function VarRecOf(B: Boolean): TVarRec;
begin
  Result := Tagged(vtBoolean, Ord(B), 0, '')
end;

function VarRecOf(C: Char): TVarRec;
begin
  Result := Tagged(vtChar, Ord(C), 0, '')
end;

function VarRecOf(X: Real): TVarRec;
begin
  Result := Tagged(vtExtended, 0, X, '')
end;

function VarRecOf(const S: string): TVarRec;
begin
  Result := Tagged(vtString, 0, 0, S)
end;

end.
