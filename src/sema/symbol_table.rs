//! The symbol table as rows of text, for `--emit-symbols`.

use super::Analyzer;
use super::scopes::{Entry, Symbol};
use super::typed::{Range, RoutineId, Variable, strides};
use super::types::{Kind, TypeId};
use crate::pcode::debug::Role;

/// The names that one program, procedure or function declares.
#[derive(Debug)]
pub struct ScopeTable {
    /// Such as `procedure outer.inner`.
    pub title: String,
    pub nesting_depth: u32,
    /// The operand of its `ssp`.
    pub frame_size: i64,
    pub rows: Vec<SymbolRow>,
}

#[derive(Debug)]
pub struct SymbolRow {
    pub name: String,
    /// Such as `variable`, `var parameter`, `field` or `function`.
    pub kind: &'static str,
    pub ty: String,
    /// ρ: the offset in the frame, or of a field in its record.
    pub address: Option<i64>,
    /// In cells.
    pub size: Option<i64>,
    /// A constant's value, or an array's descriptor: `g = 1; bounds 1..3; d(1) = 1; g·d = 1`.
    pub details: String,
}

impl SymbolRow {
    fn new(name: &str, kind: &'static str, ty: String, details: String) -> SymbolRow {
        SymbolRow { name: name.to_owned(), kind, ty, address: None, size: None, details }
    }
}

impl Analyzer {
    /// One table for each routine of the program, an outer one before those within it.
    pub(super) fn symbol_table(&self) -> Vec<ScopeTable> {
        let mut tables = Vec::new();
        let mut waiting = vec![(RoutineId::MAIN, String::new())];
        while let Some((id, prefix)) = waiting.pop() {
            let routine = &self.routines[id.0];
            let (word, path) = match routine.signature.result {
                _ if id == RoutineId::MAIN => ("program", String::new()),
                Some(_) => ("function", format!("{prefix}{}.", routine.name)),
                None => ("procedure", format!("{prefix}{}.", routine.name)),
            };
            let inner = routine.inner.iter().rev().filter(|inner| !self.routines[inner.0].is_library);
            waiting.extend(inner.map(|&inner| (inner, path.clone())));
            let title = format!("{word} {prefix}{}", routine.name);
            let (nesting_depth, frame_size) = (routine.depth as u32, routine.frame_size);
            tables.push(ScopeTable { title, nesting_depth, frame_size, rows: self.rows(id) });
        }
        tables
    }

    fn rows(&self, id: RoutineId) -> Vec<SymbolRow> {
        let cells =
            |role| self.routines[id.0].variables.iter().map(|id| &self.variables[id.0]).filter(move |v| v.role == role);
        let mut rows: Vec<SymbolRow> = cells(Role::Result).map(|result| self.variable_row(result)).collect();
        for &entry in self.declared.get(&id).into_iter().flatten() {
            self.add_rows(&self.scopes[entry], &mut rows);
        }
        rows.extend(cells(Role::Temporary).map(|temporary| self.variable_row(temporary)));
        rows
    }

    fn add_rows(&self, Entry { name, symbol, .. }: &Entry, rows: &mut Vec<SymbolRow>) {
        match symbol {
            Symbol::Constant(value, ty) => {
                let shown = match self.types.kind(*ty) {
                    Kind::Enumeration(_) => self.types.show(value, TypeId::INTEGER),
                    _ => self.types.show(value, *ty),
                };
                let ty = if *ty == TypeId::STRING { "string".to_owned() } else { self.types.name(*ty) };
                rows.push(SymbolRow::new(name, "constant", ty, format!("= {shown}")));
            }
            Symbol::Type(ty) => {
                let row = SymbolRow::new(name, "type", self.types.definition(*ty), self.descriptor_text(*ty));
                rows.push(SymbolRow { size: Some(self.types[*ty].size), ..row });
                self.add_field_rows(name, *ty, rows);
            }
            Symbol::Variable(id) => {
                let variable = &self.variables[id.0];
                rows.push(self.variable_row(variable));
                if self.types[variable.ty].name.is_none() {
                    self.add_field_rows(name, variable.ty, rows);
                }
            }
            Symbol::Routines(routines) => rows.extend(routines.iter().map(|id| {
                let signature = &self.routines[id.0].signature;
                let kind = if signature.result.is_some() { "function" } else { "procedure" };
                SymbolRow::new(name, kind, self.types.show_signature(signature), String::new())
            })),
            Symbol::Label(_) => rows.push(SymbolRow::new(name, "label", String::new(), String::new())),
            _ => {}
        }
    }

    fn variable_row(&self, variable: &Variable) -> SymbolRow {
        let kind = match variable.role {
            Role::Result => "result",
            Role::Parameter if variable.is_reference && !variable.is_read_only => "var parameter",
            Role::Parameter if variable.is_read_only => "const parameter",
            Role::Parameter => "parameter",
            Role::Variable => "variable",
            Role::Temporary if variable.is_read_only => "bound",
            Role::Temporary => "temporary",
        };
        let size = variable.cells(&self.types);
        let row = SymbolRow::new(&variable.name, kind, self.types.name(variable.ty), self.descriptor_text(variable.ty));
        SymbolRow { address: Some(variable.offset), size: Some(size), ..row }
    }

    fn add_field_rows(&self, record: &str, ty: TypeId, rows: &mut Vec<SymbolRow>) {
        let Kind::Record(fields) = self.types.kind(ty) else { return };
        for field in &fields.fields {
            let name = format!("{record}.{}", field.name);
            let row = SymbolRow::new(&name, "field", self.types.name(field.ty), self.descriptor_text(field.ty));
            rows.push(SymbolRow { address: Some(field.offset), size: Some(self.types[field.ty].size), ..row });
        }
    }

    /// What code_I or code_Id needs to know of an array.
    fn descriptor_text(&self, mut ty: TypeId) -> String {
        if self.types.is_dynamic(ty) {
            let (g, n) = (self.types[self.types.innermost(ty)].size, self.types.rank(ty));
            return format!("g = {g}; n = {n}; descriptor of 3n + 2 cells");
        }
        let mut ranges: Vec<Range> = Vec::new();
        while let Kind::Array { index, element, .. } = *self.types.kind(ty) {
            ranges.push(self.types.range(index));
            ty = element;
        }
        if ranges.is_empty() {
            return String::new();
        }
        let g = self.types[ty].size;
        let (strides, d) = strides(&ranges);
        let bounds: Vec<String> = ranges.iter().map(|range| format!("{}..{}", range.low, range.high)).collect();
        let strides: Vec<String> = (1..).zip(strides).map(|(j, stride)| format!("d({j}) = {stride}")).collect();
        format!("g = {g}; bounds {}; {}; g·d = {}", bounds.join(", "), strides.join(", "), g.wrapping_mul(d))
    }
}
