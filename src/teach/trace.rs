//! `--trace`: one line for each instruction, with the state that it leaves behind.

use std::fmt::Write as _;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::code::{cell_text, index_at, named_registers, origin};
use crate::vm::Ending;
use crate::vm::observe::{Cell, Machine};

/// How many cells of the stack a line shows.
const TOP_CELLS: i64 = 4;

/// Longer instructions, such as those with a long string, are cut in the text form.
const WIDEST_INSTRUCTION: usize = 28;

/// Runs the machine to its end. It fails only if `out` does.
pub fn trace(machine: &mut dyn Machine, as_json: bool, out: &mut dyn Write) -> io::Result<Ending> {
    let columns = Columns::fit(machine);
    if !as_json {
        out.write_all(columns.heading(machine).as_bytes())?;
    }
    let mut step = 0;
    loop {
        let index = index_at(machine, machine.registers().pc);
        let ending = machine.step();
        step += 1;
        // An instruction that fails has no effect to show: the error names it.
        if let (Some(index), None | Some(Ending::Finished(_))) = (index, &ending) {
            let line = if as_json { json_line(machine, step, index) } else { columns.line(machine, step, index) };
            out.write_all(line.as_bytes())?;
        }
        if let Some(ending) = ending {
            return Ok(ending);
        }
    }
}

/// The widths of the columns, fixed before the run so that all lines align.
struct Columns {
    instruction: usize,
    register: usize,
}

impl Columns {
    fn fit(machine: &dyn Machine) -> Columns {
        let widest = machine.code().iter().map(|line| line.text.chars().count()).max().unwrap_or(0);
        let register = named_registers(machine, machine.registers()).map(|(_, value)| value.to_string().len()).max();
        let instruction = widest.clamp("instruction".len(), WIDEST_INSTRUCTION);
        Columns { instruction, register: register.unwrap_or(0).max(6) }
    }

    fn heading(&self, machine: &dyn Machine) -> String {
        let names: Vec<_> = named_registers(machine, machine.registers()).map(|(name, _)| name.to_owned()).collect();
        self.row("step", "line", "instruction", &names, "top of the stack →")
    }

    fn line(&self, machine: &dyn Machine, step: u64, index: usize) -> String {
        let code = &machine.code()[index];
        let mut text = code.text.clone();
        if text.chars().count() > self.instruction {
            text = text.chars().take(self.instruction - 1).chain(['…']).collect();
        }
        let line = origin(machine, index).map_or("-".to_owned(), |location| location.line.to_string());
        let registers: Vec<_> = registers(machine, index).map(|(_, value)| value.to_string()).collect();
        let is_deeper = machine.registers().sp.saturating_sub(machine.layout().stack_base) >= TOP_CELLS;
        let cells: Vec<_> = is_deeper.then(|| "…".to_owned()).into_iter().chain(top(machine).map(cell_text)).collect();
        self.row(&step.to_string(), &line, &text, &registers, &cells.join(" "))
    }

    /// The first register is PC, which stands before its instruction.
    fn row(&self, step: &str, line: &str, instruction: &str, registers: &[String], stack: &str) -> String {
        let pc = registers.first().map_or("", String::as_str);
        let mut row = format!("{step:>8} {line:>5} {pc:>6}  {instruction:<width$}", width = self.instruction);
        for (position, register) in registers.iter().enumerate().skip(1) {
            // NP, the fifth, starts at the far end of the store.
            let width = if position == 4 { self.register } else { 6 };
            let _ = write!(row, " {register:>width$}");
        }
        format!("{row}  {stack}").trim_end().to_owned() + "\n"
    }
}

fn json_line(machine: &dyn Machine, step: u64, index: usize) -> String {
    let mut object = json!({
        "step": step,
        "line": origin(machine, index).map(|location| location.line),
        "instruction": machine.code()[index].text,
        "top": top(machine).map(cell_json).collect::<Value>(),
    });
    for (name, value) in registers(machine, index) {
        object[name.to_lowercase()] = json!(value);
    }
    format!("{object}\n")
}

/// The registers after an instruction, but with PC still at that instruction.
fn registers(machine: &dyn Machine, index: usize) -> impl Iterator<Item = (&'static str, i64)> {
    let mut registers = machine.registers();
    registers.pc = machine.code()[index].address;
    named_registers(machine, registers)
}

/// The topmost cells, the top last.
fn top(machine: &dyn Machine) -> impl Iterator<Item = Cell> {
    let sp = machine.registers().sp;
    (sp.saturating_sub(TOP_CELLS - 1).max(machine.layout().stack_base)..=sp).map(|address| machine.cell(address))
}

fn cell_json(cell: Cell) -> Value {
    match cell {
        Cell::Empty => Value::Null,
        Cell::Integer(number) | Cell::Address(number) | Cell::Code(number) => json!(number),
        Cell::Real(number) if number.is_finite() => json!(number),
        Cell::Boolean(truth) => json!(truth),
        Cell::Real(_) | Cell::Character(_) | Cell::Bits(_) => json!(cell_text(cell)),
    }
}
