//! A fault in words: where it happened, the offending value and what was allowed, and the calls that
//! led there. For a listing written by hand it is told in the machine's terms, with the top of the stack.

mod arithmetic;
mod calls;
mod files;
mod limits;
mod listings;
mod pointers;
mod ranges;
mod violations;

use super::fault::Fault;
use super::files::decode;
use super::machine::PMachine;
use super::values::{Values, show_real};
use crate::pcode::Instruction;
use crate::source::{Diagnostic, Span};
use calls::Chain;

struct Report<'r, 'a> {
    machine: &'r PMachine<'a>,
    values: Values<'r>,
    chain: Chain<'a>,
    /// The place in the user's own source.
    span: Span,
}

pub fn report(machine: &PMachine, fault: &Fault) -> Diagnostic {
    let program = machine.program;
    let chain = Chain::of(machine);
    let cell = |address| machine.store.cell(address);
    let values = Values { debug: &program.debug, code_page: program.code_page, cell: &cell };
    let span = span_at(machine, chain.inner.first().map_or(machine.pc, |call| call.pc));
    let report = Report { machine, values, chain, span };
    let mut diagnostic = report.word(fault);
    diagnostic.notes.extend(report.chain.describe(machine, values));
    diagnostic.notes.extend(report.is_listing().then(|| report.machine_state()));
    diagnostic
}

/// Past the end of the code, that of the last instruction.
fn span_at(machine: &PMachine, pc: usize) -> Span {
    let spans = &machine.program.debug.spans;
    spans.get(pc).or(spans.last()).copied().unwrap_or(Span::NOWHERE)
}

impl Report<'_, '_> {
    fn word(&self, fault: &Fault) -> Diagnostic {
        match *fault {
            Fault::Overflow => self.overflow(),
            Fault::RealOverflow => self
                .failed_operation("real-overflow", "overflow: the result is too large for a real")
                .note("a real goes up to about 1.8e308"),
            Fault::DivisionByZero => self
                .failed_operation("division-by-zero", "division by zero")
                .help("test the divisor with `if` before dividing"),
            Fault::NegativeModulus(divisor) => self
                .failed_operation("negative-modulus", &format!("`mod` needs a positive divisor, not {divisor}"))
                .iso_rule("6.7.2.2", "in `i mod j`, j must be greater than zero"),
            Fault::RealTooLarge(x) => self
                .error("real-too-large", format!("{} is too large to become an integer", show_real(x)))
                .note("an integer goes up to about 9.2e18"),
            Fault::NegativeRoot(x) => self.wrong_argument("negative-root", "a negative number has no square root", x),
            Fault::NoLogarithm(x) => self.wrong_argument("no-logarithm", "`ln` needs a number greater than zero", x),
            Fault::OutOfRange { value, low, high } => self.out_of_range(value, low, high),
            Fault::MemberOutOfRange { value, low, high } => self.member_out_of_range(value, low, high),
            Fault::NoCase(value) => self.no_case(value),
            Fault::NilPointer if self.is_nil_procedure() => self.word(&Fault::NilProcedure),
            Fault::NilPointer => self.nil_pointer(),
            Fault::NilProcedure => self
                .error("nil-procedure", "the procedure variable is nil, so there is nothing to call")
                .help("assign a routine to it first"),
            Fault::DisposeNil => {
                self.error("dispose-nil", "`dispose` was given nil").help("test the pointer with `<> nil` first")
            }
            Fault::NotAllocated(address) => self.not_allocated(address),
            Fault::WrongSize(size) => self.wrong_size(size),
            Fault::NoWidth(width @ ..1) => self
                .error("field-width", format!("a field width must be at least 1, not {width}"))
                .iso_rule("6.9.3.1", "widths and numbers of decimals are at least 1")
                .help("a width of 1 writes a number with no spaces in front"),
            Fault::NoWidth(width) => self.error("field-width", format!("a field width of {width} is too large")),
            Fault::NoDecimals(decimals) => self
                .error("field-width", format!("the number of decimals must be at least 1, not {decimals}"))
                .iso_rule("6.9.3.1", "widths and numbers of decimals are at least 1")
                .help("to write no decimals, use `round`"),
            Fault::Raised(ref message) => self.error("failed", decode(self.machine.program.code_page, message)),
            Fault::File(ref failure) => self.file_failure(failure),
            Fault::Unheeded(ref failure) => self.unheeded_failure(failure),
            Fault::Violation(violation) => self.violation(violation),
            Fault::StackOverflow => self.stack_overflow(),
            Fault::HeapOverflow(cells) => self.heap_overflow(cells),
            Fault::StepLimit(steps) => self.step_limit(steps),
            Fault::NegativeSize(size) => {
                self.error("negative-size", format!("a length cannot be negative, but this one is {size}"))
            }
            Fault::OutsideStore(address) => self.outside_store(address),
            Fault::OutsideCode(address) => self.outside_code(address),
            Fault::BrokenLink { frame, link } => self.broken_link(frame, link),
            Fault::Meaningless => self.error("meaningless", "this instruction cannot work with these operands"),
        }
    }

    /// An error at the user's own place.
    fn error(&self, code: &'static str, message: impl Into<String>) -> Diagnostic {
        self.labelled_error(code, message, "")
    }

    /// The same, with some words under that place. Within the library, they say instead which routine failed.
    fn labelled_error(&self, code: &'static str, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
        let label = self.chain.library.map_or(label.into(), |routine| format!("in this call of `{}`", routine.name));
        Diagnostic::error(code, message).at(self.span, label)
    }

    fn is_listing(&self) -> bool {
        self.machine.program.debug.routines.is_empty()
    }

    fn instruction(&self) -> Option<&Instruction> {
        self.machine.program.code.get(self.machine.pc)
    }

    /// The source of the failed access, if that is a variable.
    fn variable(&self) -> Option<String> {
        let text = self.machine.program.debug.sources.excerpt(self.span, 40);
        let is_variable = !text.is_empty() && !text.contains([':', '(']) && (text.contains('[') || !text.contains(' '));
        (is_variable && !self.is_listing() && self.chain.library.is_none()).then_some(text)
    }
}

/// 1,234,567
fn thousands(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", thousands(number / 1000), number % 1000) }
}
