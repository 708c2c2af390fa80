{ Variants, with and without a tag field, in variables, arguments, files and the heap. }
program records(output);
type
  kind = (circle, box, nothing);
  small = 10..13;
  shape = record
    id: integer;
    case what: kind of
      circle: (radius: real);
      box: (width: integer;
            case square: boolean of
              true: ();
              false: (height: integer));
      nothing: ()
  end;
  either = record case boolean of true: (number: integer); false: (letter: char) end;
  pairs = record case tag: small of 10, 11: (low: integer); 12, 13: (high: char) end;
  empty = record end;
var
  s, t: shape;
  e, f: either;
  p: ^shape;
  q: ^pairs;
  shapes: file of shape;
  eithers: file of either;
  table: array [1..2] of either;
  a, b: empty;
  hollow: ^empty;

function area(s: shape): real;
begin
  with s do
    case what of
      circle: area := 3 * sqr(radius);
      box: if square then area := sqr(width) else area := width * height;
      nothing: area := 0
    end
end;

procedure put7(var n: integer);
begin n := 7 end;

function letterof(e: either): char;
begin letterof := e.letter end;

begin
  s.what := circle; s.radius := 2; t := s;
  s.what := box; s.width := 3; s.square := false; put7(s.height);
  writeln(area(s):5:1, area(t):5:1);
  s.square := true; s.what := box;
  writeln(area(s):5:1);

  put7(e.number); f := e; e.letter := 'x';
  table[1] := e; table[2] := f;
  writeln(f.number:2, letterof(e), table[1].letter, table[2].number:2);

  rewrite(shapes); write(shapes, s, t); reset(shapes);
  while not eof(shapes) do
  begin
    write(area(shapes^):5:1);
    get(shapes)
  end;
  rewrite(eithers); write(eithers, e, f); reset(eithers); read(eithers, f, e);
  writeln(f.letter, e.number:2);

  new(p, box, false);
  with p^ do begin what := box; width := 2; square := false; height := 5; writeln(width * height:3) end;
  dispose(p, box, false);
  new(q, 10); q^.tag := 10; q^.low := 1; q^.tag := 11; writeln(q^.low:1); dispose(q, 11);
  new(p); p^ := t; s := p^; dispose(p); writeln(s.radius:4:1);
  new(hollow); a := b; hollow^ := a; dispose(hollow)
end.
