//! Why an instruction cannot be carried out, and how to say so to the author of a compiler.

use super::Value;
use crate::source::{Diagnostic, Span, plain_reason};

pub type Outcome<T = ()> = Result<T, Stop>;

/// Why a run ends. It is one word wide, since every instruction returns room for it.
#[derive(Debug)]
pub enum Stop {
    Halt,
    Fault(Box<Fault>),
}

impl From<Fault> for Stop {
    #[cold]
    fn from(fault: Fault) -> Stop {
        Stop::Fault(Box::new(fault))
    }
}

/// Values that were found are kept as their descriptions, so that all machines can share one type.
#[derive(Debug)]
pub enum Fault {
    EmptyStack,
    /// An operand on the stack has the wrong type.
    WrongOperand {
        needed: &'static str,
        found: String,
    },
    /// A cell in the store has the wrong type.
    WrongCell {
        address: i64,
        needed: &'static str,
        found: String,
    },
    NeverSet {
        address: i64,
    },
    /// `reason` completes "the address, which …".
    BadAddress {
        address: i64,
        reason: String,
    },
    BadLink {
        role: &'static str,
        address: i64,
        found: String,
    },
    Nesting(i64),
    BadTarget {
        target: i64,
        last: i64,
    },
    UndefinedLabel(String),
    /// The code ends without this instruction.
    NoHalt(&'static str),
    DivisionByZero,
    Overflow,
    OutOfRange {
        value: i64,
        low: i64,
        high: i64,
    },
    /// The machine's own store is full; the text says how large that is.
    StoreFull(String),
    StepLimit(u64),
    MemoryLimit(u64),
    Output(std::io::Error),
    /// What only one machine can do wrong. `problem` completes a sentence that the instruction begins.
    Other {
        code: &'static str,
        problem: String,
        help: &'static str,
    },
}

impl Fault {
    #[cold]
    pub fn wrong_operand(needed: &'static str, found: impl Value) -> Stop {
        Fault::WrongOperand { needed, found: found.describe() }.into()
    }

    #[cold]
    pub fn bad_link(role: &'static str, address: i64, found: impl Value) -> Stop {
        Fault::BadLink { role, address, found: found.describe() }.into()
    }

    #[cold]
    pub fn bad_address(address: i64, reason: impl Into<String>) -> Stop {
        Fault::BadAddress { address, reason: reason.into() }.into()
    }

    #[cold]
    pub fn other(code: &'static str, problem: impl Into<String>, help: &'static str) -> Stop {
        Fault::Other { code, problem: problem.into(), help }.into()
    }

    /// The message for this fault in the instruction `text`.
    pub fn explain(&self, text: &str, span: Span) -> Diagnostic {
        let (code, problem, help) = self.wording();
        Diagnostic::error(code, format!("`{text}` {problem}")).at(span, "the machine stopped here").help(help)
    }

    fn wording(&self) -> (&'static str, String, String) {
        let (code, problem, help) = match self {
            Fault::EmptyStack => (
                "machine-empty-stack",
                "needs more operands than were pushed: the stack runs empty".to_owned(),
                "the code before it pushed too little, or popped too much",
            ),
            Fault::WrongOperand { needed, found } => (
                "machine-wrong-type",
                format!("needs {needed}, but found {found}"),
                "check the order in which the operands are pushed, and that none lacks a load or a conversion",
            ),
            Fault::WrongCell { address, needed, found } => (
                "machine-wrong-type",
                format!("needs {needed} in cell {address}, but found {found}"),
                "a cell has the type last stored in it: check the address, and the type of that store",
            ),
            Fault::NeverSet { address } => (
                "machine-never-set",
                format!("reads cell {address}, which was never set"),
                "store a value there first, or check the address",
            ),
            Fault::BadAddress { address, reason } => (
                "machine-bad-address",
                format!("uses the address {address}, which {reason}"),
                "check how the address is computed, and that the frame has room for all its variables",
            ),
            Fault::BadLink { role, address, found } => (
                "machine-bad-link",
                format!("needs the {role} in cell {address}, but found {found}"),
                "check the nesting depth, the size of the parameters in the call, and that no variable lies on the links",
            ),
            Fault::Nesting(levels) => (
                "machine-bad-link",
                format!("cannot follow {levels} static links"),
                "the number is the nesting depth of the use less that of the declaration",
            ),
            Fault::BadTarget { target, last } => (
                "machine-bad-target",
                format!("goes to {target}, where there is no instruction (the code ends at {last})"),
                "check the target; after a return, check that nothing was stored over the return address",
            ),
            Fault::UndefinedLabel(name) => (
                "machine-bad-target",
                format!("goes to the label `{name}`, which is not defined"),
                "define the label, or check its spelling: upper and lower case differ",
            ),
            Fault::NoHalt(halt) => {
                let problem = "is the last instruction, and the machine ran on past it".to_owned();
                return (
                    "machine-no-halt",
                    problem,
                    format!("end the program with `{halt}`, and each routine with a return"),
                );
            }
            Fault::DivisionByZero => {
                ("machine-division-by-zero", "divides by zero".to_owned(), "the divisor is the operand pushed last")
            }
            Fault::Overflow => (
                "machine-overflow",
                "overflows: the smallest integer divided by -1 does not fit in a cell".to_owned(),
                "the real machine crashes here",
            ),
            Fault::OutOfRange { low, high, .. } if low > high => (
                "machine-out-of-range",
                "was reached, and no value lies in its range".to_owned(),
                "a compiler uses an empty range to stop the machine where a check of its own fails",
            ),
            Fault::OutOfRange { value, low, high } => (
                "machine-out-of-range",
                format!("found {value}, which is out of the range {low}..{high}"),
                "check the index or value, and the bounds",
            ),
            Fault::StoreFull(size) => (
                "machine-store-full",
                format!("overflows the store, which has {size}"),
                "look for a recursion that never ends, or a loop that leaves cells on the stack",
            ),
            Fault::StepLimit(steps) => (
                "machine-step-limit",
                format!("was not run: the limit of {steps} steps is reached"),
                "look for a loop that never ends, or raise --max-steps",
            ),
            Fault::MemoryLimit(bytes) => (
                "machine-memory-limit",
                format!("needs more memory than the limit of {bytes} bytes"),
                "look for a recursion that never ends, or raise --max-memory",
            ),
            Fault::Output(error) => {
                let reason = plain_reason(error.kind()).map_or_else(|| error.to_string(), str::to_owned);
                ("machine-output", format!("cannot write the output: {reason}"), "check where standard output goes")
            }
            Fault::Other { code, problem, help } => (*code, problem.clone(), *help),
        };
        (code, problem, help.to_owned())
    }
}
