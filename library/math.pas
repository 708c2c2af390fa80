unit math;

interface

implementation

end.
