{ A large Boolean array: the sieve of Eratosthenes up to ten million. }
program primes;
const limit = 10000000;
var
  isPrime: array [0..limit] of boolean;
  round, i, multiple, count: integer;
begin
  for round := 1 to 4 do begin
    fillchar(isPrime, sizeof(isPrime), true);
    count := 0;
    for i := 2 to limit do
      if isPrime[i] then begin
        inc(count);
        if i <= limit div i then begin
          multiple := i * i;
          while multiple <= limit do begin isPrime[multiple] := false; inc(multiple, i) end
        end
      end
  end;
  writeln(count)
end.
