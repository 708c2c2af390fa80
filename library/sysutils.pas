unit sysutils;

interface

implementation

end.
