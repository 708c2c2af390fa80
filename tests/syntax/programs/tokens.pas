program tokens.and_words; { comments { nest } (* and only their own bracket ends them }
const tab = ^I; mask = $F0 or %11 or &4;
var
  forward, out, external, overload, absolute, name: longint;
  row: array (.1..2.) of real;
  p: ^longint;
procedure show(out: longint); overload; inline;
begin write(out, ' ') end;
begin
  forward := 6 xor 3; out := 1 shl 4; external := 256 >> 2; overload := mask; absolute := -7 mod 4; name := 3*-2;
  show(forward); show(out); show(external); show(overload); show(absolute); show(name); // the rest is a comment {
  row(.1.) := 1.; row[2] := 25e-1;
  writeln(row[1]:0:1, tab, row[2]:0:1, 'it''s'#32#$41''''^J'', -9223372036854775808);
  new(p); (p)^ := 10div 3;
  case p^ of
    1: if out > 0 then write('one') else write('none');
    2: if out > 0 then write('two');
  else write('many'); write('!')
  end;
  case p^ of 1: ; otherwise writeln('?') end;
  writeln(1 < 2 = true)
end.
Notes may follow: it's over {
