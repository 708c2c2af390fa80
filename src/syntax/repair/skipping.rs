//! The last resort: say what was expected, and give up as little text as possible.

use Kind::*;

use super::{Layout, Repair, Trials};
use crate::source::Diagnostic;
use crate::syntax::token::Kind;

/// How many places to start and to stop skipping are tried, and how far away they may be.
const PLACES: usize = 5;
const FURTHEST: usize = 2000;

pub fn repair(trials: &mut Trials) -> Option<Repair> {
    let (layout, at) = (trials.layout, trials.at);
    let ends = ends(layout, at);
    let mut stretches: Vec<_> = starts(layout, at).flat_map(|start| ends.iter().map(move |&end| start..end)).collect();
    stretches.sort_by_key(|stretch| stretch.len());
    let message = unexpected(trials);
    let mut repairs = stretches.into_iter().filter(|stretch| !stretch.is_empty()).flat_map(|stretch| {
        let stand_ins: &[&[Kind]] = match layout.before(stretch.start, 1) {
            Program | Procedure | Function => &[&[Name]],
            _ => &[
                &[Missing],
                &[Skipped],
                &[Skipped, Semicolon],
                &[Var, Skipped],
                &[Missing, Colon],
                &[Missing, Then],
                &[Missing, Do],
            ],
        };
        stand_ins.iter().map(move |with| (stretch.clone(), with))
    });
    repairs.find_map(|(stretch, with)| {
        let repair = Repair::guess(stretch, with, message.clone());
        let (reach, resumed) = (trials.reach(&repair), repair.replaced.end);
        (reach > resumed + 2 || (reach > resumed && layout.kind(resumed) == Semicolon && layout.starts_line(reach)))
            .then_some(repair)
    })
}

/// The nearest places, up to the error, where an expression, a statement or a declaration may begin.
fn starts(layout: Layout<'_>, at: usize) -> impl Iterator<Item = usize> {
    let after = move |kinds: &'static [Kind], count| {
        let earlier = (at.saturating_sub(FURTHEST)..=at).rev();
        earlier.filter(move |&start| kinds.contains(&layout.before(start, 1))).take(count)
    };
    let parts = after(&[Becomes, Colon, Equal, OpenParenthesis, If, While, Until, Case, Of], 3);
    let wholes =
        after(&[Semicolon, Begin, Then, Else, Do, Repeat, Var, Const, Type, Record, Program, Procedure, Function], 2);
    parts.chain(wholes)
}

/// The nearest places, from the error on, where one may end. Inner blocks are skipped whole.
fn ends(layout: Layout, at: usize) -> Vec<usize> {
    let (mut ends, mut open) = (Vec::new(), 0);
    for position in at..layout.tokens.len().min(at + FURTHEST) {
        let kind = layout.kind(position);
        let closes = matches!(kind, Semicolon | CloseParenthesis | Then | Do | Of | Else | End | Until | Begin | Var);
        if open == 0 && closes && (ends.len() < PLACES || kind == Semicolon) {
            ends.push(position);
        }
        match kind {
            Begin | Case | Record | Repeat => open += 1,
            End | Until if open > 0 => open -= 1,
            End | Until | Stop | EndOfText => break,
            _ if ends.len() > PLACES => break,
            _ => {}
        }
    }
    ends
}

/// Says what could have stood in the place of the token that does not fit.
pub fn unexpected(trials: &mut Trials) -> Diagnostic {
    let (layout, at) = (trials.layout, trials.at);
    if at == 0 && layout.kind(at) == EndOfText {
        return Diagnostic::error("empty-program", "the program is empty")
            .at(layout.span(at), "there is nothing to compile")
            .help("the smallest program is `begin writeln('Hello') end.`");
    }
    let wholes = [
        (If, "a statement"),
        (Record, "a type"),
        (Nil, "an expression"),
        (Begin, "a declaration or `begin`"),
        (Name, "a name"),
    ];
    let marks = [
        OpenBracket,
        Then,
        Do,
        Of,
        To,
        Becomes,
        CloseParenthesis,
        CloseBracket,
        Semicolon,
        Colon,
        Equal,
        Dot,
        Interface,
    ];
    // A `[` may follow any variable, but is called for only after `array`.
    let mut marks = marks.into_iter().skip(usize::from(layout.before(at, 1) != Array));
    let whole = wholes.into_iter().find(|&(first, _)| trials.would_accept(first)).map(|(_, whole)| whole.to_owned());
    let mark = || marks.find(|&mark| trials.would_accept(mark)).map(|mark| format!("`{}`", mark.spelling()));
    let Some(expected) = whole.or_else(mark) else {
        return Diagnostic::error("syntax", format!("{} does not belong here", quoted(layout, at)))
            .at(layout.span(at), "the program cannot go on like this");
    };
    let error = Diagnostic::error("syntax", format!("expected {expected}, but found {}", quoted(layout, at)))
        .at(layout.span(at), format!("expected {expected} here"));
    match (layout.before(at, 1), layout.kind(at)) {
        (Array, OpenParenthesis) => error.help("an array type is written like `array [1..10] of integer`"),
        (_, Integer) if expected == "a name" => error.note("a name starts with a letter"),
        (_, Uses) => error.note("`uses` comes once, right after the program's heading"),
        (_, Procedure | Function) if expected == "a statement" => error.note("routines are declared before `begin`"),
        _ => error,
    }
}

pub fn quoted(layout: Layout, at: usize) -> String {
    match layout.kind(at) {
        EndOfText => "the end of the file".to_owned(),
        _ => format!("`{}`", layout.sources.excerpt(layout.span(at), 30)),
    }
}
