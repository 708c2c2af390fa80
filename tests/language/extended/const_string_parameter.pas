procedure p(const s: string); var i: integer; begin i := 1; while s[i] = 'a' do inc(i); writeln(i, ord(s[0])) end; var t: string; begin t := 'aab'; t := 'aa'; p(t) end.
