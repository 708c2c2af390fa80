{ Static and conformant arrays, strings, pack and unpack. }
program arrays(output);
type colour = (red, green, blue);
     pair = record x, y: integer end;
     row = array [-1..1] of integer;
var grid: array [colour, 'a'..'b'] of pair;
    matrix: array [2..3] of row;
    cube: array [boolean, 1..2, 0..1] of integer;
    name: packed array [1..5] of char;
    letters: array [0..9] of char;
    c: colour; i, j: integer; letter: char;

function total(var v: array [low..high: integer] of integer): integer;
var i, sum: integer;
begin
  sum := 0;
  for i := low to high do sum := sum + v[i];
  total := sum
end;

procedure rows(var m: array [first..last: integer; left..right: integer] of integer);
var i: integer;
begin
  for i := first to last do write(total(m[i]):4);
  m[first] := m[last];
  writeln(m[first][left]:4, right:2)
end;

procedure spoil(m: array [first..last: integer] of row);
begin
  m[first, 0] := 0;
  writeln(total(m[first]):4)
end;

procedure show(s: packed array [one..size: integer] of char);
var i: integer;
begin
  for i := size downto one do write(s[i]);
  writeln
end;

procedure corners(var g: array [c1..c2: colour; l1..l2: char] of pair);
begin
  writeln(ord(c2):1, l1, l2, g[c1, l1].x:3, g[c2][l2].y:3)
end;

procedure planes(var k: array [b1..b2: boolean] of array [i1..i2: integer; j1..j2: integer] of integer);
begin
  rows(k[b2])
end;

begin
  for c := red to blue do
    for letter := 'a' to 'b' do
      with grid[c, letter] do begin x := ord(c); y := ord(letter) end;
  corners(grid);
  for i := 2 to 3 do for j := -1 to 1 do matrix[i][j] := 10 * i + j;
  spoil(matrix); rows(matrix);
  for i := 1 to 2 do for j := 0 to 1 do cube[true, i, j] := i + j;
  planes(cube);
  name := 'Wirth'; show(name); show('ab');
  writeln(name, name:7, name:2, name < 'Worth', name = 'Wirth':5);
  for i := 0 to 9 do letters[i] := '.';
  unpack(name, letters, 2); pack(letters, 4, name);
  writeln(name)
end.
