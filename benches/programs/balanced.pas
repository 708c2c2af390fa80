{ An AVL tree: pointers, var parameters, recursion, new and dispose. }
program balanced;
type
  tree = ^node;
  node = record key, height: integer; left, right: tree end;
var
  root: tree;
  round, i, seed, found: integer;

function draw: integer;
begin
  seed := (seed * 421 + 1663) mod 1048573;
  draw := seed
end;

function heightOf(t: tree): integer;
begin
  if t = nil then heightOf := 0 else heightOf := t^.height
end;

procedure measure(t: tree);
begin
  if heightOf(t^.left) > heightOf(t^.right) then t^.height := heightOf(t^.left) + 1
  else t^.height := heightOf(t^.right) + 1
end;

procedure turnLeft(var t: tree);
var up: tree;
begin
  up := t^.right; t^.right := up^.left; up^.left := t;
  measure(t); measure(up); t := up
end;

procedure turnRight(var t: tree);
var up: tree;
begin
  up := t^.left; t^.left := up^.right; up^.right := t;
  measure(t); measure(up); t := up
end;

procedure add(var t: tree; key: integer);
begin
  if t = nil then begin
    new(t); t^.key := key; t^.left := nil; t^.right := nil
  end
  else if key < t^.key then add(t^.left, key)
  else if key > t^.key then add(t^.right, key);
  measure(t);
  if heightOf(t^.left) > heightOf(t^.right) + 1 then begin
    if heightOf(t^.left^.right) > heightOf(t^.left^.left) then turnLeft(t^.left);
    turnRight(t)
  end
  else if heightOf(t^.right) > heightOf(t^.left) + 1 then begin
    if heightOf(t^.right^.left) > heightOf(t^.right^.right) then turnRight(t^.right);
    turnLeft(t)
  end
end;

function holds(t: tree; key: integer): boolean;
begin
  while (t <> nil) and (t^.key <> key) do
    if key < t^.key then t := t^.left else t := t^.right;
  holds := t <> nil
end;

procedure release(t: tree);
begin
  if t <> nil then begin release(t^.left); release(t^.right); dispose(t) end
end;

begin
  seed := 1; found := 0;
  for round := 1 to 40 do begin
    root := nil;
    for i := 1 to 20000 do add(root, draw mod 50000);
    for i := 1 to 20000 do
      if holds(root, draw mod 50000) then inc(found);
    release(root)
  end;
  writeln(found)
end.
