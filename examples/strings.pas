// Turbo and Free Pascal's extensions go through the same schemes.
uses sysutils;

function reversed(const phrase: string): string;
var letter: char;
begin
  reversed := '';
  for letter in phrase do reversed := letter + reversed
end;

const phrases: array [1..3] of string = ('level', 'Pascal', 'Racecar');
var phrase: string;
begin
  for phrase in phrases do
    if UpperCase(phrase) = UpperCase(reversed(phrase)) then
      writeln(phrase, ' reads the same backwards')
    else
      writeln(phrase, ' does not')
end.
