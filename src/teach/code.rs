//! What the tools ask about a machine's code: where PC points, and which source stands there.

use crate::pcode::debug::Routine;
use crate::source::{Location, Span};
use crate::vm::observe::{Cell, Machine, Registers};
use crate::vm::values::{Values, quote, show_real};

/// The position in [`Machine::code`] of the instruction at an address.
pub fn index_at(machine: &dyn Machine, address: i64) -> Option<usize> {
    machine.code().binary_search_by_key(&address, |line| line.address).ok()
}

/// Whether the code was compiled from Pascal, and so has named routines and variables.
pub fn is_pascal(machine: &dyn Machine) -> bool {
    !machine.debug().routines.is_empty()
}

/// Where a span lies, unless that is in one of pascalc's own units.
pub fn locate(machine: &dyn Machine, span: Span) -> Option<Location<'_>> {
    machine.debug().sources.locate(span).filter(|location| !location.file.is_library)
}

/// Where an instruction comes from, unless that is one of pascalc's own units.
pub fn origin(machine: &dyn Machine, index: usize) -> Option<Location<'_>> {
    locate(machine, *machine.debug().spans.get(index)?)
}

/// The routine that starts at an instruction.
pub fn routine_entered_at(machine: &dyn Machine, entry: usize) -> Option<&Routine> {
    machine.debug().routines.iter().find(|routine| routine.code.start == entry)
}

/// A place where stepping by line stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop {
    pub span: Span,
    pub line: usize,
}

/// For each instruction, the statement that starts there. In a listing, every instruction is a statement.
pub fn stops(machine: &dyn Machine) -> Vec<Option<Stop>> {
    let debug = machine.debug();
    let stop = |span| locate(machine, span).map(|location| Stop { span, line: location.line });
    if !is_pascal(machine) {
        let unplaced = |index: usize| Stop { span: Span::NOWHERE, line: index + 1 };
        let stop_at = |index| debug.spans.get(index).copied().and_then(stop).unwrap_or(unplaced(index));
        return (0..machine.code().len()).map(|index| Some(stop_at(index))).collect();
    }
    let mut stops = vec![None; machine.code().len()];
    for &(index, span) in &debug.statements {
        if let Some(slot) = stops.get_mut(index) {
            *slot = stop(span);
        }
    }
    stops
}

/// Shows a machine's variables in Pascal's notation, reading its cells through a function.
pub fn values<'a>(machine: &'a dyn Machine, cell: &'a dyn Fn(i64) -> Cell) -> Values<'a> {
    Values { debug: machine.debug(), code_page: machine.code_page(), cell }
}

/// A cell as a listing would write its value.
pub fn cell_text(cell: Cell) -> String {
    match cell {
        Cell::Empty => "?".to_owned(),
        Cell::Integer(number) | Cell::Address(number) | Cell::Code(number) => number.to_string(),
        Cell::Real(number) => show_real(number),
        Cell::Boolean(truth) => truth.to_string(),
        Cell::Character(byte) => quote(None, &[byte]),
        Cell::Bits(bits) => format!("${bits:X}"),
    }
}

/// The address or the ordinal number that a cell holds.
pub fn cell_number(cell: Cell) -> Option<i64> {
    match cell {
        Cell::Integer(number) | Cell::Address(number) | Cell::Code(number) => Some(number),
        Cell::Boolean(truth) => Some(truth.into()),
        Cell::Character(byte) => Some(byte.into()),
        Cell::Empty | Cell::Real(_) | Cell::Bits(_) => None,
    }
}

/// The name and the value of each register that the machine has.
pub fn named_registers(
    machine: &dyn Machine,
    registers: Registers,
) -> impl Iterator<Item = (&'static str, i64)> + use<> {
    let values = [registers.pc, registers.sp, registers.mp, registers.ep, registers.np];
    machine.layout().register_names.into_iter().zip(values).filter_map(|(name, value)| Some((name?, value)))
}
