{ machines: antwerp madrid kentucky uco }
program structures;
type
  point = record x, y: integer; seen: boolean end;
  row = array [-2..4] of integer;
  figure = record corners: array [1..3] of point; mark: char; weights: row end;
  word5 = packed array [1..5] of char;
  node = ^cell;
  cell = record value: integer; next: node; spare: row end;
var
  sum, kept, listed, order, corner, letter: integer;
  grid: array [1..3, 'a'..'c'] of integer;
  one, other: figure;
  names: array [boolean] of word5;
  i: integer;
  c: char;
  list: node;

function total(r: row): integer;
var i, subtotal: integer;
begin
  for i := -2 to 4 do begin subtotal := subtotal + r[i]; r[i] := 0 end;
  total := subtotal
end;

function mirrored(p: point): point;
begin
  mirrored.x := p.y;
  mirrored.y := p.x;
  mirrored.seen := true
end;

procedure append(var list: node; value: integer);
begin
  if list <> nil then append(list^.next, value)
  else begin new(list); list^.value := value; list^.next := nil end
end;

procedure drain;
var first: node;
begin
  while list <> nil do
  begin
    first := list;
    listed := 10 * listed + first^.value;
    list := first^.next;
    dispose(first)
  end
end;

begin
  for i := 1 to 3 do for c := 'a' to 'c' do grid[i, c] := 10 * i + ord(c) - ord('a');
  for i := -2 to 4 do one.weights[i] := i * grid[2, 'b'];
  with one.corners[i - 2] do begin x := 3; y := 4 end;
  other := one;
  one.weights[0] := 99;
  sum := total(other.weights) + total(one.weights);
  kept := other.weights[4];
  other.corners[1] := mirrored(other.corners[2]);
  corner := 10 * other.corners[1].x + other.corners[1].y + other.corners[3].x;
  names[false] := 'apple';
  names[true] := 'apply';
  order := ord(names[false] < names[true]) + 2 * ord(names[true] = 'apply') + 4 * ord(names[false] >= 'berry');
  letter := ord(names[true][5]);
  for i := 1 to 4 do append(list, i);
  drain
end.
