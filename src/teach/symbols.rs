//! `--emit-symbols`: the symbol table in text, LaTeX or JSON.

use std::fmt::Write as _;

use serde_json::{Value, json};

use super::latex::{self, notation, verbatim};
use super::table::{Align, table};
use crate::sema::symbol_table::{ScopeTable, SymbolRow};

const HEADINGS: [&str; 6] = ["name", "kind", "type", "ρ", "size", "details"];

pub fn text(scopes: &[ScopeTable]) -> String {
    use Align::{Left, Right};
    let tables = scopes.iter().map(|scope| {
        let rows: Vec<_> = [HEADINGS.map(str::to_owned)].into_iter().chain(scope.rows.iter().map(fields)).collect();
        let names = match scope.rows.len() {
            0 => "  declares nothing\n".to_owned(),
            _ => table([Left, Left, Left, Right, Right, Left], &rows),
        };
        format!("{}: {}\n{names}", scope.title, summary(scope))
    });
    tables.collect::<Vec<_>>().join("\n")
}

pub fn latex(file_name: &str, scopes: &[ScopeTable]) -> String {
    let mut body = String::new();
    for scope in scopes {
        let _ = writeln!(body, "\\subsection*{{{}}}\nIt has {}.", verbatim(&scope.title), summary(scope));
        if scope.rows.is_empty() {
            body += "It declares nothing.\n\n";
            continue;
        }
        let _ = writeln!(body, "\\begin{{symbols}}\n{}\\\\\\hline\\endhead", HEADINGS.map(notation).join(" & "));
        for row in &scope.rows {
            let [name, kind, ty, address, size, details] = fields(row);
            let cells = [verbatim(&name), kind, verbatim(&ty), address, size, notation(&details)];
            let _ = writeln!(body, r"{}\\", cells.join(" & "));
        }
        body += "\\end{symbols}\n\n";
    }
    latex::document(&format!("The symbols of {}", latex::file_name(file_name)), include_str!("symbols.tex"), &body)
}

pub fn json(scopes: &[ScopeTable]) -> String {
    let symbol = |row: &SymbolRow| {
        json!({
            "name": row.name, "kind": row.kind, "type": row.ty,
            "address": row.address, "size": row.size, "details": row.details,
        })
    };
    let scope = |scope: &ScopeTable| {
        json!({
            "scope": scope.title, "nesting_depth": scope.nesting_depth, "frame_size": scope.frame_size,
            "symbols": scope.rows.iter().map(symbol).collect::<Value>(),
        })
    };
    format!("{:#}\n", scopes.iter().map(scope).collect::<Value>())
}

fn summary(scope: &ScopeTable) -> String {
    format!("nesting depth {}, a frame of {} cells", scope.nesting_depth, scope.frame_size)
}

fn fields(row: &SymbolRow) -> [String; 6] {
    let number = |number: Option<i64>| number.map_or(String::new(), |number| number.to_string());
    [row.name.clone(), row.kind.to_owned(), row.ty.clone(), number(row.address), number(row.size), row.details.clone()]
}
