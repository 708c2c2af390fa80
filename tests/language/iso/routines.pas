{ Static links, routines as arguments, forward declarations and jumps out of routines. }
program routines(output);
label 1, 2;
var depth, i: integer;

function iseven(n: integer): boolean; forward;

function isodd(n: integer): boolean;
begin
  if n = 0 then isodd := false else isodd := iseven(n - 1)
end;

function iseven;
  procedure answer(b: boolean);
  begin iseven := b end;
begin
  if n = 0 then answer(true) else answer(isodd(n - 1))
end;

{ Knuth's test of whether each argument keeps the frame that it came from. }
function a(k: integer; function x1: integer; function x2: integer; function x3: integer;
           function x4: integer; function x5: integer): integer;
  function b: integer;
  begin
    k := k - 1;
    b := a(k, b, x1, x2, x3, x4)
  end;
begin
  if k <= 0 then a := x4 + x5 else a := b
end;

function one: integer; begin one := 1 end;
function minusone: integer; begin minusone := -1 end;
function zero: integer; begin zero := 0 end;

function countdown: integer;
begin
  depth := depth - 1;
  if depth = 0 then countdown := 0 else countdown := countdown + 1
end;

procedure search(n: integer; procedure giveup);
label 9;
  procedure leave; begin goto 9 end;
  function deeper: integer;
  begin
    if n = 3 then search(n - 1, leave) else if n > 0 then search(n - 1, giveup) else giveup;
    deeper := n
  end;
begin
  write(100 + deeper:4);
9: write(n:2)
end;

procedure escape; begin goto 1 end;

begin
  writeln(iseven(10), isodd(10):6, a(10, one, minusone, minusone, one, zero):4);
  depth := 4; writeln(countdown:1);
  search(4, escape); writeln;
  i := 0;
1: i := i + 1;
  if i = 1000 then goto 2;
  search(2, escape);
2: writeln(i:1)
end.
