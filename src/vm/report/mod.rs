//! A fault in words: where it happened, the offending value and what was allowed, and the calls that
//! led there. For a listing written by hand it is told in the machine's terms, with the top of the stack.

mod calls;
mod files;
mod limits;
mod violations;

use super::fault::Fault;
use super::files::decode;
use super::machine::PMachine;
use super::observe::Cell;
use super::store::real;
use super::values::{Values, show_real};
use crate::pcode::debug::{Check, Subject};
use crate::pcode::{Instruction, Type};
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
    let (program, chain) = (machine.program, Chain::of(machine));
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
                .error(
                    "real-overflow",
                    "overflow: the result is too large for a real",
                    self.operation().unwrap_or_default(),
                )
                .note("a real goes up to about 1.8e308"),
            Fault::DivisionByZero => self
                .error("division-by-zero", "division by zero", self.operation().unwrap_or_default())
                .help("test the divisor with `if` before dividing"),
            Fault::NegativeModulus(divisor) => self
                .error(
                    "negative-modulus",
                    format!("`mod` needs a positive divisor, not {divisor}"),
                    self.operation().unwrap_or_default(),
                )
                .iso_rule("6.7.2.2", "in `i mod j`, j must be greater than zero"),
            Fault::RealTooLarge(x) => self
                .error("real-too-large", format!("{} is too large to become an integer", show_real(x)), "")
                .note("an integer goes up to about 9.2e18"),
            Fault::NegativeRoot(x) => self.error(
                "negative-root",
                "a negative number has no square root",
                format!("the argument is {}", show_real(x)),
            ),
            Fault::NoLogarithm(x) => self.error(
                "no-logarithm",
                "`ln` needs a number greater than zero",
                format!("the argument is {}", show_real(x)),
            ),
            Fault::OutOfRange { value, low, high } => self.out_of_range(value, low, high),
            Fault::MemberOutOfRange { value, low, high } => {
                let (value, range) = (self.ordinal(value), self.range(low, high));
                self.error(
                    "member-out-of-range",
                    format!("{value} cannot be in this set, whose members lie in {range}"),
                    "",
                )
            }
            Fault::NoCase(value) => self
                .error(
                    "no-case",
                    format!("no `case` label matches {}", self.ordinal(value)),
                    format!("this is {}", self.ordinal(value)),
                )
                .iso_rule("6.8.3.5", "one of the labels must equal the value")
                .help("add a label for it, or test the value with `if` first"),
            Fault::NilPointer if self.is_nil_procedure() => self.word(&Fault::NilProcedure),
            Fault::NilPointer => self
                .error(
                    "nil-pointer",
                    format!("the pointer{} is nil, so it points at nothing", self.pointer()),
                    "nil is followed here",
                )
                .help("give it a variable with `new`, or test it with `<> nil` first"),
            Fault::NilProcedure => self
                .error("nil-procedure", "the procedure variable is nil, so there is nothing to call", "")
                .help("assign a routine to it first"),
            Fault::DisposeNil => {
                self.error("dispose-nil", "`dispose` was given nil", "").help("test the pointer with `<> nil` first")
            }
            Fault::NotAllocated(address) if (self.machine.heap.lowest..self.machine.heap.top).contains(&address) => {
                self.error("disposed-twice", "this variable has been disposed already", "disposed a second time here")
                    .help("when two pointers lead to one variable, dispose only one of them")
            }
            Fault::NotAllocated(_) => {
                self.error("not-allocated", "`dispose` was given a pointer that did not come from `new`", "")
            }
            Fault::WrongSize(size) => self.error(
                "wrong-size",
                format!("the variable was made with {size} cells, and is disposed with another size"),
                "",
            ),
            Fault::NoWidth(width @ ..1) => self
                .error("field-width", format!("a field width must be at least 1, not {width}"), "")
                .iso_rule("6.9.3.1", "widths and numbers of decimals are at least 1")
                .help("a width of 1 writes a number with no spaces in front"),
            Fault::NoWidth(width) => self.error("field-width", format!("a field width of {width} is too large"), ""),
            Fault::NoDecimals(decimals) => self
                .error("field-width", format!("the number of decimals must be at least 1, not {decimals}"), "")
                .iso_rule("6.9.3.1", "widths and numbers of decimals are at least 1")
                .help("to write no decimals, use `round`"),
            Fault::Raised(ref message) => self.error("failed", decode(self.machine.program.code_page, message), ""),
            Fault::File(ref failure) => self.file_failure(failure),
            Fault::Unheeded(ref failure) => self.unheeded_failure(failure),
            Fault::Violation(violation) => self.violation(violation),
            Fault::StackOverflow => self.stack_overflow(),
            Fault::HeapOverflow(cells) => self.heap_overflow(cells),
            Fault::StepLimit(steps) => self.step_limit(steps),
            Fault::NegativeSize(size) => {
                self.error("negative-size", format!("a length cannot be negative, but this one is {size}"), "")
            }
            Fault::OutsideStore(address) => self.outside_store(address),
            Fault::OutsideCode(address) if address == self.machine.pc as i64 => {
                self.error("past-the-end", "the program ran past its last instruction", "").help("end it with `stp`")
            }
            Fault::OutsideCode(address) => {
                self.damage(self.error("outside-code", format!("there is no instruction at address {address}"), ""))
            }
            Fault::BrokenLink { frame, link } => self.damage(self.error(
                "broken-link",
                format!("a link of the frame at {frame} leads to {link}, where no earlier frame is"),
                "",
            )),
            Fault::Meaningless => self.error("meaningless", "this instruction cannot work with these operands", ""),
        }
    }

    /// An error at the user's own place. Within the library, the label says which routine failed.
    fn error(&self, code: &'static str, message: impl Into<String>, label: impl Into<String>) -> Diagnostic {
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

    /// The pointer that is used or followed here, to stand after "the pointer".
    fn pointer(&self) -> String {
        let name =
            |text: &str| format!(" `{}`", text.strip_suffix('^').filter(|_| self.is_following()).unwrap_or(text));
        self.variable().as_deref().map(name).unwrap_or_default()
    }

    /// Whether a pointer is being checked, or loaded to be checked, in order to be followed.
    fn is_following(&self) -> bool {
        self.machine
            .program
            .code
            .iter()
            .skip(self.machine.pc)
            .take(2)
            .any(|instruction| *instruction == Instruction::Chn)
    }

    /// Whether the `chn` that failed guards a procedure variable.
    fn is_nil_procedure(&self) -> bool {
        use Instruction::*;
        let load = self.machine.program.code.get(self.machine.pc.wrapping_sub(1));
        matches!(load, Some(Ind(Type::Procedure) | Lod(Type::Procedure, ..) | Ldo(Type::Procedure, _)))
    }

    fn overflow(&self) -> Diagnostic {
        self.error("overflow", "overflow: the result is too large for an integer", self.operation().unwrap_or_default())
            .note(format!("an integer has 64 bits, which reach to ±{}", i64::MAX))
            .help("a `real` holds larger numbers, to about 16 digits")
    }

    /// The arithmetic that failed, with its operands.
    fn operation(&self) -> Option<String> {
        use Instruction::*;
        let operand = |depth, ty| {
            let value = self.machine.top(depth).ok()?;
            Some(if ty == Type::Real { show_real(real(value)) } else { value.to_string() })
        };
        let binary = |operator, ty| Some(format!("{} {operator} {}", operand(1, ty)?, operand(0, ty)?));
        let operation = match *self.instruction()? {
            Add(t) => binary("+", t)?,
            Sub(t) => binary("-", t)?,
            Mul(t) => binary("*", t)?,
            Div(t) => binary(if t == Type::Real { "/" } else { "div" }, t)?,
            Mod | Rem => binary("mod", Type::Integer)?,
            Inc(t, q) => format!("{} + {q}", operand(0, t)?),
            Dec(t, q) => format!("{} - {q}", operand(0, t)?),
            Neg(t) => format!("-({})", operand(0, t)?),
            Abs(t) => format!("abs({})", operand(0, t)?),
            Csp(_) => format!("exp({})", operand(0, Type::Real)?),
            _ => return None,
        };
        Some(format!("this is {operation}"))
    }

    fn check(&self) -> Option<Check> {
        self.machine.program.debug.checks.get(&self.machine.pc).copied()
    }

    /// A value in the terms of the type that is being checked.
    fn ordinal(&self, value: i64) -> String {
        self.check().map_or_else(|| value.to_string(), |check| self.values.scalar(check.ty, value))
    }

    fn range(&self, low: i64, high: i64) -> String {
        format!("{}..{}", self.ordinal(low), self.ordinal(high))
    }

    fn out_of_range(&self, value: i64, low: i64, high: i64) -> Diagnostic {
        let (shown, range) = (self.ordinal(value), self.range(low, high));
        let is_vector = matches!(self.instruction(), Some(Instruction::Chl(_)));
        let is_index = is_vector || matches!(self.instruction(), Some(Instruction::Chd(_)));
        let label = format!("this is {shown}");
        match self.check().map_or(if is_index { Subject::Index } else { Subject::Value }, |check| check.subject) {
            Subject::Index if is_vector && high < low => {
                let what = if low == 1 { "string" } else { "array" };
                self.error(
                    "index-out-of-range",
                    format!("there is no element {shown}, because the {what} is empty"),
                    label,
                )
                .help("give it a length with `setlength` first")
            }
            Subject::Index => {
                self.error("index-out-of-range", format!("the index {shown} is outside the bounds {range}"), label)
            }
            Subject::Value => {
                self.error("value-out-of-range", format!("the value {shown} is outside the range {range}"), label)
            }
            Subject::Result => {
                let side = if value < low { "before the first" } else { "after the last" };
                self.error(
                    "result-out-of-range",
                    format!("the result would lie {side} value of {range}"),
                    format!("its number would be {value}"),
                )
            }
        }
    }

    fn outside_store(&self, address: i64) -> Diagnostic {
        let (needed, held) =
            (self.instruction().map_or(0, |instruction| instruction.stack_effect().0), self.machine.sp + 1);
        if needed > held {
            let cells = if needed == 1 { "cell" } else { "cells" };
            self.error("stack-underflow", format!("this needs {needed} {cells} on the stack, which holds {held}"), "")
        } else if held + 5 > self.machine.store.size() {
            self.stack_overflow()
        } else {
            self.damage(self.error("outside-store", format!("the address {address} is outside the store"), ""))
        }
    }

    /// A Pascal program gets so far only by writing where it should not.
    fn damage(&self, diagnostic: Diagnostic) -> Diagnostic {
        if self.is_listing() {
            return diagnostic;
        }
        diagnostic.help("an index out of range or a dangling pointer can cause this; `--checks all` finds where")
    }

    fn machine_state(&self) -> String {
        const SHOWN: i64 = 6;
        let PMachine { sp, mp, ep, ref heap, ref store, .. } = *self.machine;
        let show = |address| match store.cell(address) {
            Cell::Real(x) => show_real(x),
            // Without a shadow, only its size gives a real away.
            Cell::Integer(bits) if (1e-30..1e30).contains(&real(bits).abs()) => show_real(real(bits)),
            _ => store.get(address).unwrap_or(0).to_string(),
        };
        let cells: Vec<String> = ((sp - SHOWN + 1).max(0)..=sp).map(show).collect();
        let stack = match sp {
            ..0 => "the stack is empty".to_owned(),
            0..SHOWN => format!("the stack, with its top on the right: {}", cells.join(" ")),
            _ => format!("the stack, with its top on the right: … {}", cells.join(" ")),
        };
        format!("SP = {sp}, MP = {mp}, EP = {ep}, NP = {}\n{stack}", heap.np)
    }
}

/// 1,234,567
fn thousands(number: u64) -> String {
    if number < 1000 { number.to_string() } else { format!("{},{:03}", thousands(number / 1000), number % 1000) }
}
