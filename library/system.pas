unit system;

interface

implementation

end.
