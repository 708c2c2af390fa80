{ Colours, the cursor, windows and single keys, as in Turbo Pascal.

  When output is not a terminal nothing is drawn and Delay does not wait. When input
  is not one, ReadKey takes its next byte and KeyPressed is always true. }
unit Crt;

interface

const
  Black = 0;      Blue = 1;           Green = 2;       Cyan = 3;
  Red = 4;        Magenta = 5;        Brown = 6;       LightGray = 7;
  DarkGray = 8;   LightBlue = 9;      LightGreen = 10; LightCyan = 11;
  LightRed = 12;  LightMagenta = 13;  Yellow = 14;     White = 15;
  Blink = 128;

  { The text modes of a PC. A terminal has only its own. }
  BW40 = 0; CO40 = 1; BW80 = 2; CO80 = 3; Mono = 7; Font8x8 = 256;
  C40 = CO40; C80 = CO80;

var
  { Four bits of foreground, three of background, and Blink. }
  TextAttr: byte;
  LastMode: word;
  ScreenWidth, ScreenHeight: longint;
  { The corners of the window, counted from 0: 256 * row + column. }
  WindMin, WindMax: longint;
  { The same, counted from 1. }
  WindMinX, WindMinY, WindMaxX, WindMaxY: longint;
  { Old programs set these. They change nothing. }
  CheckBreak, CheckEOF, CheckSnow, DirectVideo: boolean;

function ReadKey: char; external 'key';
function KeyPressed: boolean; external 'kpr';
procedure Delay(milliseconds: longint); external 'dly';
procedure ClrScr; external 'clw';
procedure ClrEol; external 'cll';
procedure GotoXY(x, y: longint); external 'gxy';
function WhereX: longint; external 'col';
function WhereY: longint; external 'row';

procedure Window(left, top, right, bottom: longint);
procedure InsLine;
procedure DelLine;
procedure TextColor(colour: longint);
procedure TextBackground(colour: longint);
procedure HighVideo;
procedure LowVideo;
procedure NormVideo;
procedure TextMode(mode: longint);
procedure CursorOn;
procedure CursorOff;
procedure CursorBig;
procedure Sound(hertz: longint);
procedure NoSound;
procedure AssignCrt(var f: text);

implementation

procedure Start(var colours: byte); external 'crt';
procedure SetWindow(left, top, right, bottom: longint); external 'win';
procedure ShiftLines(direction: longint); external 'shf';
procedure ShowCursor(isShown: boolean); external 'cur';
function Columns: longint; external 'scw';
function Rows: longint; external 'sch';

procedure NoteWindow(left, top, right, bottom: longint);
begin
  WindMinX := left;
  WindMinY := top;
  WindMaxX := right;
  WindMaxY := bottom;
  WindMin := 256 * (top - 1) + left - 1;
  WindMax := 256 * (bottom - 1) + right - 1
end;

procedure Window(left, top, right, bottom: longint);
begin
  if right > ScreenWidth then right := ScreenWidth;
  if bottom > ScreenHeight then bottom := ScreenHeight;
  if (1 <= left) and (left <= right) and (1 <= top) and (top <= bottom) then
  begin
    NoteWindow(left, top, right, bottom);
    SetWindow(left, top, right, bottom)
  end
end;

procedure InsLine;
begin
  ShiftLines(1)
end;

procedure DelLine;
begin
  ShiftLines(-1)
end;

procedure TextColor(colour: longint);
begin
  TextAttr := (TextAttr and $70) or (colour and $8F)
end;

procedure TextBackground(colour: longint);
begin
  TextAttr := (TextAttr and $8F) or ((colour and 7) shl 4)
end;

procedure HighVideo;
begin
  TextAttr := TextAttr or 8
end;

procedure LowVideo;
begin
  TextAttr := TextAttr and $F7
end;

procedure NormVideo;
begin
  TextAttr := LightGray
end;

procedure TextMode(mode: longint);
begin
  LastMode := mode and $FFFF;
  Window(1, 1, ScreenWidth, ScreenHeight);
  NormVideo;
  ClrScr
end;

procedure CursorOn;
begin
  ShowCursor(true)
end;

procedure CursorOff;
begin
  ShowCursor(false)
end;

procedure CursorBig;
begin
  ShowCursor(true)
end;

{ A terminal has no tone generator. }
procedure Sound(hertz: longint);
begin
end;

procedure NoSound;
begin
end;

procedure AssignCrt(var f: text);
begin
  Assign(f, '')
end;

begin
  TextAttr := LightGray;
  Start(TextAttr);
  LastMode := CO80;
  ScreenWidth := Columns;
  ScreenHeight := Rows;
  NoteWindow(1, 1, ScreenWidth, ScreenHeight);
  CheckBreak := true;
  CheckEOF := false;
  CheckSnow := false;
  DirectVideo := false
end.
