//! `--explain`: the derivation as a lecturer would write it on the board, in text, LaTeX or JSON.

use std::fmt::Write as _;

use serde_json::json;

use super::latex::{self, notation, verbatim};
use super::outline::{Item, Outline};
use crate::codegen::derivation::{Equation, Step};
use crate::source::Sources;

/// How much of its source a step quotes.
const QUOTE_WIDTH: usize = 56;

/// Deeper steps are indented no further, so that a very long expression still gives short lines.
const DEEPEST_TEXT: usize = 40;
const DEEPEST_LATEX: usize = 14;

pub fn text(outline: &Outline) -> String {
    let sources = &outline.program.debug.sources;
    let is_last = last_parts(outline);
    let mut text = String::new();
    // For each step that encloses the row, whether more of its parts follow.
    let mut continues: Vec<bool> = Vec::new();
    for (position, row) in outline.rows.iter().enumerate() {
        continues.truncate(row.depth.saturating_sub(1));
        let mut lead = guides(&continues);
        if row.depth > 0 {
            lead += if is_last[position] { "└─ " } else { "├─ " };
            continues.push(!is_last[position]);
        } else if position > 0 {
            text.push('\n');
        }
        let _ = match row.item {
            Item::Instruction(address) => writeln!(text, "{address:>5}  {lead}{}", outline.instruction_text(address)),
            Item::Label(label) => writeln!(text, "       {lead}{}:", outline.label_name(label)),
            Item::Step(index) => {
                let step = &outline.derivation.steps[index];
                let has_parts = outline.rows.get(position + 1).is_some_and(|next| next.depth > row.depth);
                let below = guides(&continues) + if has_parts { "│ " } else { "  " };
                let line = statement_line(step, sources).map_or(String::new(), |line| format!("   (line {line})"));
                let _ = writeln!(text, "       {lead}{}{line}", application(step, sources));
                let _ = writeln!(text, "       {below}by   {}", equation(step.equation));
                let leads = std::iter::once("with").chain(std::iter::repeat("    "));
                leads.zip(&step.facts).try_for_each(|(with, fact)| writeln!(text, "       {below}{with} {fact}"))
            }
        };
    }
    text
}

fn guides(continues: &[bool]) -> String {
    let innermost = &continues[continues.len().saturating_sub(DEEPEST_TEXT)..];
    innermost.iter().map(|&more| if more { "│  " } else { "   " }).collect()
}

/// For each row, whether it is the last part of its step.
fn last_parts(outline: &Outline) -> Vec<bool> {
    let mut is_last = vec![false; outline.rows.len()];
    let mut has_successor: Vec<bool> = Vec::new();
    for (position, row) in outline.rows.iter().enumerate().rev() {
        has_successor.resize(row.depth + 1, false);
        is_last[position] = !std::mem::replace(&mut has_successor[row.depth], true);
    }
    is_last
}

/// A scheme applied to a piece of source: `code_R (a + 1)`.
pub fn application(step: &Step, sources: &Sources) -> String {
    format!("{} {}", step.equation.scheme, bracketed(&step.quote(sources, QUOTE_WIDTH)))
}

/// `code_R (e₁ + e₂) = code_R e₁; code_R e₂; add N`.
pub fn equation(equation: &Equation) -> String {
    format!("{} {} = {}", equation.scheme, bracketed(equation.pattern), equation.expansion)
}

/// Puts parentheses round what would not read as one argument.
fn bracketed(argument: &str) -> String {
    let mut depth = 0;
    let has_outer_space = argument.chars().any(|character| {
        depth += i32::from("([⟨".contains(character)) - i32::from(")]⟩".contains(character));
        character == ' ' && depth == 0
    });
    let is_literal = argument.starts_with('\'') && argument.ends_with('\'') && argument.matches('\'').count() == 2;
    if !has_outer_space || is_literal { argument.to_owned() } else { format!("({argument})") }
}

fn statement_line(step: &Step, sources: &Sources) -> Option<usize> {
    let location = sources.locate(step.span)?;
    (step.is_statement && !location.file.is_library).then_some(location.line)
}

/// A whole document: the source, the derivation and the code that results.
pub fn latex(outline: &Outline, line: Option<usize>) -> String {
    let sources = &outline.program.debug.sources;
    let name = latex::file_name(sources.files().first().map_or("", |file| &file.name));
    let title = match line {
        Some(line) => format!("The code of line {line} of {name}"),
        None => format!("The code of {name}"),
    };
    let (mut source, mut derivation, mut listing) = (String::new(), String::new(), String::new());
    for number in quoted_lines(outline, line) {
        let _ = writeln!(source, r"\numbered{{{number}}}{{{}}}", verbatim(sources.files()[0].line(number)));
    }
    for row in &outline.rows {
        let depth = row.depth.min(DEEPEST_LATEX);
        match row.item {
            Item::Step(index) => {
                let step = &outline.derivation.steps[index];
                let scheme = step.equation.scheme;
                let quote = bracketed(&step.quote(sources, QUOTE_WIDTH));
                let _ = writeln!(derivation, r"\step{{{depth}}}{{{}}}{{{}}}", notation(scheme), verbatim(&quote));
                let _ = writeln!(derivation, r"\by{{{depth}}}{{{}}}", notation(&equation(step.equation)));
                for fact in &step.facts {
                    let _ = writeln!(derivation, r"\with{{{depth}}}{{{}}}", notation(fact));
                }
            }
            Item::Label(label) => {
                let label = verbatim(&format!("{}:", outline.label_name(label)));
                let _ = writeln!(derivation, r"\leaf{{{depth}}}{{}}{{{label}}}");
                let _ = writeln!(listing, r"\numbered{{}}{{{label}}}");
            }
            Item::Instruction(address) => {
                let instruction = verbatim(&outline.instruction_text(address));
                let _ = writeln!(derivation, r"\leaf{{{depth}}}{{{address}}}{{{instruction}}}");
                let _ = writeln!(listing, r"\numbered{{{address}}}{{\qquad{instruction}}}");
            }
        }
    }
    let sections = [("Source", source), ("Derivation", derivation), ("P-code", listing)];
    let body = sections.map(|(heading, lines)| format!("\\subsection*{{{heading}}}\n{lines}\n")).concat();
    latex::document(&title, include_str!("explain.tex"), &body)
}

/// The lines of the program's own file that a document shows.
fn quoted_lines(outline: &Outline, line: Option<usize>) -> std::ops::Range<usize> {
    let Some(file) = outline.program.debug.sources.files().first() else { return 0..0 };
    let Some(first) = line else { return 1..file.text.lines().count() + 1 };
    let ends = outline.rows.iter().filter_map(|row| match row.item {
        Item::Step(index) if row.depth == 0 => Some(file.range(outline.derivation.steps[index].span).end),
        _ => None,
    });
    first..ends.max().map_or(first, |end| file.line_of(end)) + 1
}

/// An array of trees: one for the program, or one for each statement of a line.
pub fn json(outline: &Outline) -> String {
    let sources = &outline.program.debug.sources;
    // The brackets are written here, since a tree of `Value`s would be printed by recursion.
    let mut text = "[".to_owned();
    let mut open = 0;
    for row in &outline.rows {
        text += &"]}".repeat(open - row.depth);
        text += if text.ends_with('[') { "\n" } else { ",\n" };
        open = row.depth;
        match row.item {
            Item::Label(label) => text += &json!({ "label": outline.label_name(label) }).to_string(),
            Item::Instruction(address) => {
                text += &json!({ "address": address, "instruction": outline.instruction_text(address) }).to_string();
            }
            Item::Step(index) => {
                let step = &outline.derivation.steps[index];
                let location = sources.locate(step.span);
                let fields = json!({
                    "scheme": step.equation.scheme,
                    "source": step.quote(sources, 4 * QUOTE_WIDTH),
                    "file": location.map(|location| &location.file.name),
                    "line": location.map(|location| location.line),
                    "column": location.map(|location| location.column),
                    "equation": equation(step.equation),
                    "facts": step.facts,
                });
                text += &fields.to_string();
                text.pop();
                text += r#","parts":["#;
                open += 1;
            }
        }
    }
    text + &"]}".repeat(open) + "\n]\n"
}
