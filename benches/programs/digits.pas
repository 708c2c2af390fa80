{ Division: the digits of e by long arithmetic, primes by trial, and Collatz chains. }
program digits;
const places = 4000;
var
  remainders: array [2..places] of integer;
  i, k, carry, sum, primes, longest, steps: integer;
  n: int64;

function isPrime(n: integer): boolean;
var d: integer;
begin
  d := 2;
  while d * d <= n do begin
    if n mod d = 0 then exit(false);
    inc(d)
  end;
  isPrime := true
end;

begin
  for i := 2 to places do remainders[i] := 1;
  sum := 0;
  for k := 1 to places do begin
    carry := 0;
    for i := places downto 2 do begin
      carry := carry + 10 * remainders[i];
      remainders[i] := carry mod i;
      carry := carry div i
    end;
    sum := sum + carry
  end;
  primes := 0;
  for i := 2 to 500000 do
    if isPrime(i) then inc(primes);
  longest := 0;
  for i := 1 to 300000 do begin
    n := i; steps := 0;
    while n <> 1 do begin
      if odd(n) then n := 3 * n + 1 else n := n div 2;
      inc(steps)
    end;
    if steps > longest then longest := steps
  end;
  writeln(sum, ' ', primes, ' ', longest)
end.
