{ machines: antwerp madrid kentucky uco }
program integers;
type colour = (red, green, blue);
var
  a, b, never, i, quotients, remainders, magnitude, odds, chosen, code, before: integer;
  less, mixed, inSet, isGreen, truth: boolean;
  c: char;
  hue: colour;
  digit: 0..9;
begin
  for a := -7 to 7 do
    for b := -3 to 3 do
      if b <> 0 then
      begin
        quotients := (3 * quotients + a div b) mod 10007;
        remainders := (3 * remainders + a mod b) mod 10007
      end;
  magnitude := abs(-5) + sqr(-4) + abs(3) + never;
  for i := 5 downto -5 do if odd(i) then odds := odds + 1;
  less := (a < b) < (b < a);
  mixed := (b > 0) and (100 div b > 1) or not less;
  for truth := false to true do chosen := 10 * chosen + ord(truth) + 1;
  for hue := red to blue do
    case hue of
      red: chosen := chosen * 2;
      green, blue: chosen := chosen + ord(hue)
    end;
  for i := 0 to 12 do
    case i * i of
      1: chosen := chosen + 100;
      4..25: chosen := chosen + 1000;
      144: chosen := -chosen
    else chosen := chosen + 1
    end;
  hue := pred(blue);
  isGreen := hue = green;
  c := chr(200);
  code := ord(c) + ord(c > 'a') + ord(succ('a'));
  inSet := (c in ['a'..'z', #200]) and not (i in [1, 3..5]);
  digit := code mod 10;
  before := ord((mixed or less) and (a div b > 0)) mod 2;
  i := 0;
  repeat inc(i, 3); dec(before) until i > 10;
  while true do
  begin
    i := i - 1;
    if i > 5 then continue;
    if i < 3 then break
  end
end.
