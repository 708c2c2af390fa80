{ machines: antwerp madrid kentucky uco }
program routines;
label 99;
type operation = function(a, b: integer): integer;
var fibonacci, a, b, nested, applied, escaped, stored, rounds: integer;

function fib(n: integer): integer;
begin
  if n < 2 then exit(n);
  fib := fib(n - 1) + fib(n - 2)
end;

procedure swap(var x, y: integer);
var t: integer;
begin
  t := x; x := y; y := t
end;

function outer(n: integer): integer;
var depth: integer;
  procedure middle(k: integer);
    procedure inner;
    begin
      depth := depth + k * n;
      outer := depth;
      if k > 0 then middle(k - 1)
    end;
  begin
    inner
  end;
begin
  middle(3)
end;

function twice(function f(n: integer): integer; n: integer): integer;
begin
  twice := f(f(n))
end;

procedure each(procedure visit(n: integer));
var n: integer;
begin
  for n := 1 to 3 do visit(n)
end;

function scaled(factor: integer): integer;
  function times(n: integer): integer;
  begin
    times := n * factor
  end;
  procedure add(n: integer);
  begin
    factor := factor + twice(times, n)
  end;
begin
  each(add);
  scaled := factor
end;

function search(limit: integer): integer;
label 1;
var found: integer;
  function dig(n: integer): integer;
  begin
    found := n;
    if n = limit then goto 1;
    dig := 1 + dig(n + 1)
  end;
begin
  found := 5 + dig(0);
1:
  search := found div 2
end;

procedure leave;
begin
  goto 99
end;

function product(a, b: integer): integer;
begin
  product := a * b + rounds
end;

procedure viaVariable;
var f: operation;
begin
  f := @product;
  stored := f(6, 7)
end;

begin
  fibonacci := fib(10);
  fib(1);
  a := 1; b := 2;
  swap(a, b);
  nested := outer(5);
  applied := scaled(2);
  escaped := 100 + search(3) + search(4);
  leave;
  escaped := 0;
99:
  rounds := rounds + 1;
  if rounds < 2000 then leave;
  viaVariable
end.
