//! Why a run stops, as data. `report` puts it into words.

use super::checker::Violation;
use super::files::FileFault;

/// What an instruction gives. One that stops the run leaves the registers and the stack as they were.
pub type Outcome<T = ()> = Result<T, Stop>;

#[derive(Clone, Debug, PartialEq)]
pub enum Stop {
    /// The program ends in good order, with this status.
    Exit(i32),
    Fault(Box<Fault>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Fault {
    /// The operands are still on the stack, here and in the next two.
    Overflow,
    RealOverflow,
    DivisionByZero,
    NegativeModulus(i64),
    /// A real that `trunc` or `round` cannot make an integer of.
    RealTooLarge(f64),
    NegativeRoot(f64),
    NoLogarithm(f64),
    /// From `chk`, `chd` and `chl`.
    OutOfRange {
        value: i64,
        low: i64,
        high: i64,
    },
    MemberOutOfRange {
        value: i64,
        low: i64,
        high: i64,
    },
    NoCase(i64),
    NilPointer,
    NilProcedure,
    DisposeNil,
    /// `dispose` of an address at which no variable made by `new` starts.
    NotAllocated(i64),
    /// `dsp` with another size than `new` was given.
    WrongSize(i64),
    StackOverflow,
    /// There is no room for so many more cells.
    HeapOverflow(i64),
    StepLimit(u64),
    File(FileFault),
    /// A failure that `csq` kept, and that `ioresult` was not asked about before a checked use of a file.
    Unheeded(FileFault),
    /// A field width that cannot be.
    NoWidth(i64),
    NoDecimals(i64),
    Violation(Violation),
    /// From `csp err`.
    Raised(Vec<u8>),

    // Only P-code written by hand, or compiled without checks, gets as far as these.
    OutsideStore(i64),
    OutsideCode(i64),
    NegativeSize(i64),
    BrokenLink {
        frame: i64,
        link: i64,
    },
    /// The type letter or an operand makes no sense for the instruction.
    Meaningless,
}

impl Fault {
    #[cold]
    #[inline(never)]
    pub fn stop(self) -> Stop {
        Stop::Fault(Box::new(self))
    }
}

impl From<Fault> for Stop {
    #[inline]
    fn from(fault: Fault) -> Stop {
        fault.stop()
    }
}
