//! Slips of one token: left out, mistaken for another, or too many.

use Kind::*;

use super::{Layout, Repair, Trials, skipping, slips};
use crate::source::Diagnostic;
use crate::syntax::token::Kind;

/// What people leave out, the likeliest first.
const OMITTED: [Kind; 9] = [Then, Do, Of, CloseParenthesis, CloseBracket, Comma, Colon, Becomes, To];
const SELDOM_OMITTED: [Kind; 6] = [Equal, DotDot, OpenParenthesis, OpenBracket, Record, Array];
/// What they leave out at the start of a statement or declaration.
const OMITTED_OPENINGS: [Kind; 12] =
    [Var, Begin, Const, Type, Program, Procedure, Function, If, For, While, Case, Until];
/// What they mistake for one another.
const CONFUSED: [&[Kind]; 4] = [
    &[Semicolon, Comma, Colon, Becomes, Equal, DotDot, Dot],
    &[Then, Do, Of, To],
    &[CloseParenthesis, CloseBracket],
    &[OpenParenthesis, OpenBracket],
];

pub fn suspects(trials: &mut Trials) -> Vec<Repair> {
    let (layout, at) = (trials.layout, trials.at);
    let near = || (at.saturating_sub(2)..=at).rev();
    let is_plausible = |&kind: &Kind| kind != Becomes || layout.before(at, 1) != CloseParenthesis;
    let mut suspects: Vec<_> = OMITTED.into_iter().filter(is_plausible).map(|kind| omitted(layout, at, kind)).collect();
    suspects.push(Repair::sure(at..at, &[Missing], skipping::unexpected(trials)));
    if layout.before(at, 1).ends_operand() && layout.kind(at).starts_operand() && !layout.starts_line(at) {
        let error = Diagnostic::error("missing-operator", "two values stand side by side")
            .at(layout.gap(at), "an operator such as `*`, or a `;`, is missing here");
        suspects.push(Repair::guess(at..at, &[Star], error));
    }
    let semicolon = Repair::guess(at..at, &[Semicolon], slips::no_semicolon(layout, at));
    suspects.push(Repair { is_sure: layout.starts_line(at), ..semicolon });
    // What opens a statement is missed only some way into it.
    let is_start = |&start: &usize| layout.starts_line(start) || layout.before(start, 1).precedes_statement();
    for start in (at.saturating_sub(40)..=at).rev().filter(is_start).take(2) {
        suspects.extend(OMITTED_OPENINGS.map(|kind| omitted(layout, start, kind)));
    }
    if layout.kind(at) == Else {
        let error = Diagnostic::error("else-without-if", "this `else` has no `if`")
            .at(layout.span(at), "the `if` before it has already ended")
            .help("if several statements follow `then`, put `begin` and `end` around them");
        suspects.push(Repair::sure(at..at + 1, &[Semicolon], error));
    }
    for position in near() {
        let found = layout.kind(position);
        let others = CONFUSED.iter().filter(|group| group.contains(&found)).flat_map(|group| group.iter());
        suspects.extend(others.filter(|&&kind| kind != found).map(|&kind| mistaken(layout, position, kind)));
    }
    suspects.extend(SELDOM_OMITTED.map(|kind| omitted(layout, at, kind)));
    suspects.extend(near().map(|position| superfluous(layout, position)));
    for position in near().skip(1) {
        suspects.extend(OMITTED.into_iter().chain(SELDOM_OMITTED).map(|kind| omitted(layout, position, kind)));
    }
    suspects
}

fn omitted(layout: Layout, at: usize, kind: Kind) -> Repair {
    let word = kind.spelling();
    let mut error = Diagnostic::error("missing-symbol", format!("missing `{word}`"));
    error = match OMITTED_OPENINGS.contains(&kind) {
        true => error.at(layout.span(at), format!("add `{word}` before this")),
        false => error.at(layout.gap(at), format!("add `{word}` here")),
    };
    if let Some(opening) = opening_of(layout, at, kind) {
        error = error.see(layout.span(opening), format!("to go with this `{}`", layout.kind(opening).spelling()));
    }
    Repair { is_sure: kind.is_reserved_word(), ..Repair::guess(at..at, &[kind], error) }
}

/// The token that calls for a missing one.
fn opening_of(layout: Layout, at: usize, missing: Kind) -> Option<usize> {
    let openings: &[Kind] = match missing {
        CloseParenthesis => &[OpenParenthesis],
        CloseBracket => &[OpenBracket],
        Then => &[If],
        Do => &[While, For, With],
        Of => &[Case, Array, Set, File],
        _ => return None,
    };
    let mut closed = 0;
    (0..at).rev().find(|&position| {
        closed += i32::from(layout.kind(position) == missing) - i32::from(openings.contains(&layout.kind(position)));
        closed < 0
    })
}

fn mistaken(layout: Layout, at: usize, meant: Kind) -> Repair {
    let (found, word) = (layout.text(at), meant.spelling());
    let mut error = Diagnostic::error("wrong-symbol", format!("expected `{word}`, but found `{found}`"))
        .at(layout.span(at), format!("write `{word}` instead"));
    if let Some(opening) = opening_of(layout, at, meant) {
        error = error.see(layout.span(opening), format!("to go with this `{}`", layout.kind(opening).spelling()));
    }
    Repair { is_sure: meant.is_reserved_word(), ..Repair::guess(at..at + 1, &[meant], error) }
}

pub fn superfluous(layout: Layout, at: usize) -> Repair {
    let error = match layout.kind(at) {
        End => Diagnostic::error("extra-end", "there is one `end` too many").at(layout.span(at), "it closes nothing"),
        CloseParenthesis => Diagnostic::error("extra-symbol", "this `)` has no `(`")
            .at(layout.span(at), "remove it, or add the `(` that it should close"),
        _ => Diagnostic::error("extra-symbol", format!("{} does not belong here", skipping::quoted(layout, at)))
            .at(layout.span(at), "remove it"),
    };
    Repair { is_sure: layout.kind(at) == Semicolon, ..Repair::guess(at..at + 1, &[], error) }
}
