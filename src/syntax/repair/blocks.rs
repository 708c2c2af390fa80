//! An `end` too few or too many. The parser notices that far from the slip, but indentation shows where it was made.

use Kind::*;

use super::{Layout, Repair, slips};
use crate::source::Diagnostic;
use crate::syntax::token::Kind;

/// How many blocks of each sort are tried.
const MOST_SUSPECTS: usize = 6;

/// The repairs that indentation speaks for, and those that merely balance the blocks.
pub fn suspects(layout: Layout, at: usize) -> (Vec<Repair>, Vec<Repair>) {
    let Blocks { closed, open } = Blocks::before(layout, at);
    let (mut shown, mut others) = (Vec::new(), Vec::new());
    let is_askew = |&&(opening, closing): &&(usize, usize)| {
        layout.starts_line(closing) && layout.indentation(closing) != layout.indentation(opening)
    };
    for &(opening, closing) in closed.iter().filter(is_askew).take(MOST_SUSPECTS) {
        if layout.indentation(closing) < layout.indentation(opening) {
            shown.extend(close_where_indentation_ends(layout, opening, closing));
        } else {
            shown.extend(missing_begin(layout, opening, closing));
            shown.push(extra_end(layout, closing));
        }
    }
    // The final `end` is the program's own, whatever the parser has paired it with.
    let last = if (layout.before(at, 1), layout.kind(at)) == (End, Dot) { at - 1 } else { at };
    let unclosed = closed.last().filter(|pair| pair.1 == last && last < at).map(|pair| pair.0);
    for opening in unclosed.into_iter().chain(open.iter().rev().copied()).take(MOST_SUSPECTS) {
        shown.extend(close_where_indentation_ends(layout, opening, last));
        others.extend(close(layout, opening, last));
    }
    if matches!(layout.kind(at), End | Until) {
        shown.extend(missing_begin(layout, open.last().copied().unwrap_or(0), at));
    }
    if layout.kind(at) == Until {
        let start = open.last().map_or(at, |opening| opening + 1);
        let error = Diagnostic::error("missing-begin", "this `until` has no `repeat`")
            .at(layout.span(at), "add `repeat` before the statements that are to be repeated");
        shown.push(Repair::sure(start..start, &[Repeat], error));
    }
    others.extend(closed.last().map(|&(_, closing)| extra_end(layout, closing)));
    if layout.kind(at) == EndOfText && !open.is_empty() {
        others.push(unfinished(layout, &open, at));
    }
    (shown, others)
}

/// The blocks before an error, by the positions of their first and last words.
struct Blocks {
    /// Those of the current routine, in the order of closing.
    closed: Vec<(usize, usize)>,
    open: Vec<usize>,
}

impl Blocks {
    fn before(layout: Layout, at: usize) -> Blocks {
        let (mut closed, mut open) = (Vec::new(), Vec::new());
        for position in 0..at {
            match layout.kind(position) {
                Case if open.last().is_some_and(|&opening| layout.kind(opening) == Record) => {}
                Begin | Case | Record | Repeat => open.push(position),
                End | Until => closed.extend(open.pop().map(|opening| (opening, position))),
                Procedure | Function => closed.clear(),
                _ => {}
            }
        }
        Blocks { closed, open }
    }
}

/// Closes a block before the first line, up to `last`, that is indented no further than the block's own.
fn close_where_indentation_ends(layout: Layout, opening: usize, last: usize) -> Vec<Repair> {
    let indentation = layout.indentation(opening);
    let lines: Vec<usize> = (opening + 1..=last).filter(|&position| layout.starts_line(position)).collect();
    // Some people indent the inside of a block no further than its `begin`.
    let is_flush = lines.first().is_some_and(|&first| first == opening + 1 && layout.indentation(first) <= indentation);
    let is_outside = |line: usize| layout.indentation(line) + usize::from(is_flush) <= indentation;
    let Some(&outside) = lines.iter().find(|&&line| is_outside(line)) else { return Vec::new() };
    let misspelt =
        slips::misspellings(layout, outside).into_iter().filter(|slip| matches!(slip.with[..], [End | Until]));
    misspelt.chain(close(layout, opening, outside)).collect()
}

fn close(layout: Layout, opening: usize, at: usize) -> Vec<Repair> {
    let closing: &[Kind] = if layout.kind(opening) == Repeat { &[Until, Missing] } else { &[End] };
    let word = closing[0].spelling();
    let error = unclosed(layout, opening).see(layout.span(at), format!("its `{word}` probably belongs before this"));
    [closing, &[closing, &[Semicolon]].concat()].map(|with| Repair::sure(at..at, with, error.clone())).into()
}

fn unclosed(layout: Layout, opening: usize) -> Diagnostic {
    let word = layout.kind(opening);
    let closing = if layout.kind(opening) == Repeat { "until" } else { "end" };
    Diagnostic::error("missing-end", format!("this `{}` has no `{closing}`", word.spelling()))
        .at(layout.span(opening), "it is never closed")
}

/// The file ends inside a block.
fn unfinished(layout: Layout, open: &[usize], at: usize) -> Repair {
    let error = unclosed(layout, open[open.len() - 1]).see(layout.gap(at), "the file ends here");
    let mut with = vec![End; open.len()];
    with.push(Dot);
    Repair::sure(at..at, &with, error.help("a program ends with `end.`"))
}

/// Opens a block after the `then`, `else` or `do` under which a spare `end` stands.
fn missing_begin(layout: Layout, after: usize, closing: usize) -> Option<Repair> {
    let indentation = layout.indentation(closing);
    let is_head =
        |position: usize| matches!(layout.kind(position), Then | Else | Do) && layout.starts_line(position + 1);
    let outside = (after..closing)
        .rev()
        .find(|&position| layout.indentation(position) < indentation + usize::from(is_head(position)))?;
    (is_head(outside) && layout.kind(closing) == End).then(|| {
        let error = Diagnostic::error("missing-begin", "missing `begin`")
            .at(layout.gap(outside + 1), "add `begin` here")
            .see(layout.span(closing), "this `end` has none");
        Repair::sure(outside + 1..outside + 1, &[Begin], error)
    })
}

fn extra_end(layout: Layout, closing: usize) -> Repair {
    let error = Diagnostic::error("extra-end", "there is one `end` too many")
        .at(layout.span(closing), "this closes its block too early")
        .help("remove it, or add the `begin` that it should close");
    Repair::sure(closing..closing + 1, &[], error)
}
