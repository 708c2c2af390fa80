unit strutils;

interface

implementation

end.
