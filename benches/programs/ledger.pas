{ Text files: writes numbers and words, and reads them back. }
program ledger;
var
  book: text;
  i, number, letters: integer;
  amount, total: double;
  remark: string;
begin
  assign(book, 'ledger.txt');
  rewrite(book);
  for i := 1 to 400000 do writeln(book, i:7, ' ', i mod 1000 / 8:9:3, ' entry ', i mod 97);
  close(book);
  reset(book);
  total := 0; letters := 0;
  while not eof(book) do begin
    readln(book, number, amount, remark);
    if odd(number) then total := total + amount;
    letters := letters + length(remark)
  end;
  close(book);
  erase(book);
  writeln(total:1:3, ' ', letters)
end.
