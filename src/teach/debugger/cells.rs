//! The command `frame`: a row for each cell of a frame, with its role, name and value.

use super::Debugger;
use crate::pcode::debug::{Role, Routine, Shape, Variable};
use crate::teach::code::{cell_number, cell_text, index_at};
use crate::teach::frames::Frame;
use crate::teach::table::{Align, table};

/// How many cells without a name `frame` shows, at the top of the frame.
const MOST_OPERANDS: i64 = 40;

/// A row of `frame`: addresses, role, name and value.
type CellRow = [String; 4];

impl Debugger<'_> {
    /// The cells of the chosen frame, from its header up to the next frame or SP.
    pub(super) fn cells(&self) -> String {
        let (frames, position) = (self.history.frames(), self.chosen_position());
        let (frame, layout) = (frames[position], self.history.machine().layout());
        let callee = frames[position + 1..].iter().find(|frame| frame.is_entered());
        let top = callee.map_or(self.history.registers().sp, |callee| callee.base.saturating_sub(1));
        let routine = self.routine_of(frame);
        let variables = routine.map_or(&[][..], |routine| &routine.variables);
        // The main program of a listing need not leave room for a header.
        let has_header = position > 0 || routine.is_some();
        let header_size = if has_header { layout.frame_header.len() as i64 } else { 0 };
        let first = if has_header { frame.base } else { layout.stack_base };

        let mut rows = vec![["cell", "role", "name", "value"].map(str::to_owned)];
        let mut address = first;
        while address <= top {
            let offset = address.wrapping_sub(frame.base);
            let mut size = 1;
            if let Some(variable) = variables.iter().find(|variable| variable.offset == offset) {
                size =
                    if variable.is_reference { 1 } else { self.history.machine().debug().ty(variable.ty).size.max(1) };
                rows.extend(self.variable_rows(frame, variable, size));
            } else if offset < header_size && has_header {
                rows.push(self.header_row(address, offset, position > 0));
            } else if offset >= routine.map_or(0, |routine| routine.frame_size) && top - address >= MOST_OPERANDS {
                size = top - address - MOST_OPERANDS + 1;
                rows.push([cell_range(address, size), "…".to_owned(), String::new(), String::new()]);
            } else {
                rows.push(self.operand_row(address, position, routine));
            }
            address = address.saturating_add(size);
        }
        table([Align::Right, Align::Left, Align::Left, Align::Left], &rows) + "  " + &self.registers()
    }

    fn header_row(&self, address: i64, offset: i64, is_called: bool) -> CellRow {
        let (machine, cell) = (self.history.machine(), self.history.cell(address));
        let layout = machine.layout();
        let target = cell_number(cell).filter(|_| is_called).and_then(|value| {
            if offset == layout.static_link || offset == layout.dynamic_link {
                let frames = self.history.frames();
                let (number, position) =
                    self.calls().enumerate().find(|&(_, position)| frames[position].base == value)?;
                Some(format!("  → #{number} {}", self.name_of(frames[position])))
            } else if offset == layout.return_address {
                Some(format!("  → line {}", self.location_at(index_at(machine, value)?)?.line))
            } else {
                None
            }
        });
        let role = layout.frame_header[offset as usize].to_owned();
        [address.to_string(), role, String::new(), cell_text(cell) + &target.unwrap_or_default()]
    }

    fn variable_rows(&self, frame: Frame, variable: &Variable, size: i64) -> Vec<CellRow> {
        let address = frame.base.wrapping_add(variable.offset);
        let raw = |address| cell_text(self.history.cell(address));
        let role = match variable.role {
            Role::Result => "result",
            Role::Parameter if variable.is_reference => "var parameter",
            Role::Parameter => "parameter",
            Role::Variable => "variable",
            Role::Temporary => "temporary",
        };
        let value = self.value_of(frame, variable);
        let value = if variable.is_reference { format!("{}  → {value}", raw(address)) } else { value };
        let mut rows = vec![[cell_range(address, size), role.to_owned(), variable.name.clone(), value]];
        if let Shape::Descriptor { indexes, .. } = &self.history.machine().debug().ty(variable.ty).shape {
            let bounds = (1..=indexes.len()).flat_map(|j| [format!("lower bound {j}"), format!("upper bound {j}")]);
            let extents = (2..=indexes.len()).map(|j| format!("extent d{j}"));
            let parts = ["fictitious start", "size", "subtracted part"].map(str::to_owned).into_iter();
            let cells = parts.chain(bounds).chain(extents).zip(address..address.saturating_add(size));
            rows.extend(cells.map(|(part, cell)| [cell.to_string(), "  descriptor".to_owned(), part, raw(cell)]));
        }
        rows
    }

    /// A cell above the variables. It may belong to the header of a call that is being prepared.
    fn operand_row(&self, address: i64, position: usize, routine: Option<&Routine>) -> CellRow {
        let (frames, header) = (self.history.frames(), self.history.machine().layout().frame_header);
        let marked = frames[position + 1..].iter().rfind(|frame| frame.base <= address);
        let role = match marked.and_then(|frame| header.get(address.wrapping_sub(frame.base) as usize)) {
            Some(role) => format!("next call's {role}"),
            None => match routine {
                None => String::new(),
                Some(routine) if address - frames[position].base < routine.frame_size => "temporary".to_owned(),
                Some(_) if self.is_array_element(address, position) => "array element".to_owned(),
                Some(_) => "operand".to_owned(),
            },
        };
        [address.to_string(), role, String::new(), cell_text(self.history.cell(address))]
    }

    /// Whether a cell belongs to one of the frame's arrays with run-time bounds.
    fn is_array_element(&self, address: i64, position: usize) -> bool {
        let (frame, debug) = (self.history.frames()[position], self.history.machine().debug());
        let mut variables = self.routine_of(frame).into_iter().flat_map(|routine| &routine.variables);
        variables.any(|variable| {
            let cell = |offset: i64| cell_number(self.history.cell(frame.base + variable.offset + offset)).unwrap_or(0);
            let number = address.wrapping_sub(cell(0).wrapping_add(cell(2)));
            matches!(debug.ty(variable.ty).shape, Shape::Descriptor { .. }) && (0..cell(1)).contains(&number)
        })
    }
}

fn cell_range(address: i64, size: i64) -> String {
    if size == 1 { address.to_string() } else { format!("{address}..{}", address.saturating_add(size - 1)) }
}
