type pt = record x, y: real; name: string[3] end; col = (r, g, b);
const ps: array[1..2] of pt = ((x: 1; y: 2; name: 'abcd'), (x: -1; y: 0.5; name: 'e'));
  names: array[col] of string = ('red', 'green', 'b'); vs: set of char = ['a', 'e']; one: array[1..1] of integer = (7); flag: boolean = not false; none: ^pt = nil;
  dx: array[1..4] of -1..1 = (0, 1, 0, -1); big = high(longint); sz = sizeof(pt); both = ['a'] + ['b'];
begin writeln(ps[1].name, ps[2].y:4:1, names[b], 'e' in vs, one[1], flag, none = nil, dx[4], big, sz, 'b' in both); ps[1].x := 5; writeln(ps[1].x:0:0) end.
