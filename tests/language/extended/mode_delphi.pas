{$mode delphi}{$apptype console}
uses SysUtils;
type TA = array of Integer; PR = ^TR; TR = record x: Integer end;
var s: string; a: TA; p: PR;
function F(x: Integer): string; begin Result := IntToStr(x) end;
begin s := F(3) + 'x'; SetLength(a, 2); New(p); p.x := 4; Writeln(s, High(a), p^.x, MaxInt) end.
