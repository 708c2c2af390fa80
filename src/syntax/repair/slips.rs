//! The classic slips, each with a message of its own. The first that fits is taken.

use Kind::*;

use super::{Layout, Repair, edits};
use crate::source::{Diagnostic, Span};
use crate::syntax::token::Kind;

type Slip = fn(Layout, usize) -> Option<Repair>;

pub fn suspects(layout: Layout, at: usize) -> Vec<Repair> {
    let mut suspects = Vec::new();
    // The parser may accept a token or two after the one at fault.
    for position in (at.saturating_sub(2)..=at).rev() {
        suspects.extend(reserved_word(layout, position));
        suspects.extend(misspellings(layout, position));
    }
    let slips: [Slip; 17] = [
        semicolon_before_else,
        split_becomes,
        equals_for_becomes,
        becomes_for_equals,
        final_full_stop,
        decimal_mark,
        digit_first,
        increment,
        power,
        step,
        returning,
        misplaced_declaration,
        loop_declaration,
        missing_type,
        double_semicolon,
        arguments_without_parentheses,
        missing_semicolon,
    ];
    suspects.extend(slips.into_iter().filter_map(|slip| slip(layout, at)));
    suspects
}

fn missing_semicolon(layout: Layout, at: usize) -> Option<Repair> {
    let found = layout.kind(at);
    let starts_something = found.starts_statement() || matches!(found, Var | Const | Type | Procedure | Function);
    (layout.starts_line(at) && starts_something).then(|| Repair::sure(at..at, &[Semicolon], no_semicolon(layout, at)))
}

pub fn no_semicolon(layout: Layout, at: usize) -> Diagnostic {
    Diagnostic::error("missing-semicolon", "missing `;`")
        .at(layout.gap(at), "add `;` here")
        .see(layout.span(at), "to separate it from what starts here")
}

fn double_semicolon(layout: Layout, at: usize) -> Option<Repair> {
    (layout.kind(at) == Semicolon && layout.before(at, 1) == Semicolon).then(|| edits::superfluous(layout, at))
}

fn semicolon_before_else(layout: Layout, at: usize) -> Option<Repair> {
    (layout.kind(at) == Else && layout.before(at, 1) == Semicolon).then(|| {
        let error = Diagnostic::error("semicolon-before-else", "a `;` may not stand before `else`")
            .at(layout.span(at - 1), "this ends the `if` statement")
            .see(layout.span(at), "so this `else` has no `if`")
            .help("remove the `;`");
        Repair::sure(at - 1..at, &[], error)
    })
}

fn split_becomes(layout: Layout, at: usize) -> Option<Repair> {
    let first = (at.saturating_sub(1)..=at)
        .find(|&first| matches!((layout.kind(first), layout.kind(first + 1)), (Colon, Equal) | (Equal, Colon)))?;
    let error = Diagnostic::error("wrong-symbol", "an assignment is written `:=`")
        .at(layout.span(first).to(layout.span(first + 1)), "write `:=`, with no space inside");
    Some(Repair::sure(first..first + 2, &[Becomes], error))
}

fn equals_for_becomes(layout: Layout, at: usize) -> Option<Repair> {
    (layout.kind(at) == Equal).then(|| {
        let error = Diagnostic::error("equals-for-assignment", "an assignment needs `:=`, not `=`")
            .at(layout.span(at), "`=` only compares two values")
            .help("write `:=` to give the variable a value");
        Repair::sure(at..at + 1, &[Becomes], error)
    })
}

fn becomes_for_equals(layout: Layout, at: usize) -> Option<Repair> {
    let error = match layout.kind(at) {
        Becomes if layout.is_among_statements(at) => {
            Diagnostic::error("assignment-for-equals", "a comparison needs `=`, not `:=`")
                .at(layout.span(at), "`:=` assigns, and cannot stand in an expression")
                .help("write `=` to compare two values")
        }
        Becomes => Diagnostic::error("assignment-for-equals", "a declaration needs `=`, not `:=`")
            .at(layout.span(at), "`:=` is for statements, after `begin`")
            .help("write `=`"),
        _ => return None,
    };
    // After a constant part, `name :=` is as likely the first statement of a body that lacks its `begin`.
    let follows_constants = layout.before(at, 2) == Semicolon && lacks_begin(layout, at);
    (!follows_constants).then(|| Repair::sure(at..at + 1, &[Equal], error))
}

fn lacks_begin(layout: Layout, at: usize) -> bool {
    let mut later = layout.tokens[at..].iter().map(|token| token.kind);
    later
        .find(|kind| matches!(kind, Begin | Record | End | If | For | While))
        .is_some_and(|kind| !matches!(kind, Begin | Record))
}

fn final_full_stop(layout: Layout, at: usize) -> Option<Repair> {
    let replaced = match (layout.before(at, 1), layout.kind(at), layout.kind(at + 1)) {
        (End, EndOfText, _) => at..at,
        (End, Semicolon | Comma | Colon, EndOfText | Dot) => at..at + 1,
        _ => return None,
    };
    let (span, label) =
        if replaced.is_empty() { (layout.gap(at), "add `.` here") } else { (layout.span(at), "write `.` instead") };
    let error = Diagnostic::error("missing-full-stop", "the program must end with a full stop: `end.`").at(span, label);
    Some(Repair::sure(replaced, &[Dot], error))
}

fn decimal_mark(layout: Layout, at: usize) -> Option<Repair> {
    let touches_digits = layout.kind(at + 1) == Integer && layout.span(at).end == layout.span(at + 1).start;
    let (start, message, whole) = match (layout.before(at, 1), layout.kind(at)) {
        (Integer, Comma) if touches_digits => (at - 1, "decimals follow a point, not a comma", layout.text(at - 1)),
        (_, Dot) if touches_digits => (at, "a number cannot start with a point", "0"),
        _ => return None,
    };
    let error = Diagnostic::error("decimal-mark", message)
        .at(layout.span(start).to(layout.span(at + 1)), format!("write `{whole}.{}`", layout.text(at + 1)));
    Some(Repair::guess(start..at + 2, &[Missing], error))
}

fn digit_first(layout: Layout, at: usize) -> Option<Repair> {
    let touches_name = layout.kind(at + 1) == Name && layout.span(at).end == layout.span(at + 1).start;
    (layout.kind(at) == Integer && touches_name && !layout.is_among_statements(at)).then(|| {
        let error = Diagnostic::error("expected-name", "a name cannot start with a digit")
            .at(layout.span(at).to(layout.span(at + 1)), "begin it with a letter");
        Repair::sure(at..at + 2, &[Name], error)
    })
}

fn increment(layout: Layout, at: usize) -> Option<Repair> {
    let sign = layout.kind(at);
    (matches!(sign, Plus | Minus) && layout.kind(at + 1) == sign && layout.before(at, 1) == Name).then(|| {
        let (name, sign) = (layout.text(at - 1), layout.text(at));
        let error = Diagnostic::error("foreign-symbol", format!("Pascal has no `{sign}{sign}`"))
            .at(layout.span(at).to(layout.span(at + 1)), format!("write `{name} := {name} {sign} 1` instead"));
        Repair::sure(at..at + 2, &[Becomes, Missing], error)
    })
}

fn power(layout: Layout, at: usize) -> Option<Repair> {
    let caret = (at.saturating_sub(1)..=at).find(|&position| layout.kind(position) == Caret)?;
    let is_infix = layout.before(caret, 1).ends_operand() && layout.kind(caret + 1).starts_operand();
    (is_infix && !layout.starts_line(caret + 1)).then(|| {
        let error = Diagnostic::error("foreign-symbol", "`^` does not raise to a power")
            .at(layout.span(caret), "in Pascal this follows a pointer")
            .help("write `sqr(x)` for a square, or `power(x, y)` with `uses math`");
        Repair::guess(caret..caret + 1, &[Star], error)
    })
}

fn step(layout: Layout, at: usize) -> Option<Repair> {
    let body = (at + 2..at + 6).find(|&later| layout.is_word(at, &["step", "by"]) && layout.kind(later) == Do)?;
    let error = Diagnostic::error("for-step", "a `for` loop always counts in steps of one")
        .at(layout.span(at).to(layout.span(body - 1)), "Pascal has no step")
        .help("use `downto` to count down, or a `while` loop for other steps");
    Some(Repair::sure(at..body, &[], error))
}

fn returning(layout: Layout, at: usize) -> Option<Repair> {
    let word = at.checked_sub(1).filter(|&word| layout.is_word(word, &["return"]) && !layout.starts_line(at))?;
    let error = Diagnostic::error("foreign-symbol", "Pascal has no `return`")
        .at(layout.span(word), "a function gives its result by assigning to its own name")
        .help("write `name := value`, or `exit(value)` to leave at once");
    Some(Repair::guess(at..at, &[Becomes], error))
}

/// `var x: integer` or `integer x` among the statements.
fn misplaced_declaration(layout: Layout, at: usize) -> Option<Repair> {
    const TYPES: [&str; 9] = ["integer", "int", "real", "float", "double", "char", "boolean", "string", "longint"];
    let start = match layout.kind(at) {
        Var | Const if layout.kind(at + 1) == Name => at,
        Name if at > 0 && layout.is_word(at - 1, &TYPES) && !layout.starts_line(at) => at - 1,
        _ => return None,
    };
    let end = (at..layout.tokens.len()).find(|&end| matches!(layout.kind(end), Semicolon | End | EndOfText))?;
    // A declaration at the left margin more likely follows a block that lacks its `end`.
    let follows_block = layout.indentation(at) == 0 && layout.before(at, 2) == End;
    if !layout.before(start, 1).precedes_statement() || !layout.is_among_statements(start) || follows_block {
        return None;
    }
    Some(Repair::sure(start..end, &[Skipped], misplaced(layout.span(start).to(layout.span(end - 1)))))
}

/// `for var i := …`
fn loop_declaration(layout: Layout, at: usize) -> Option<Repair> {
    let is_declared = (layout.before(at, 1), layout.kind(at)) == (For, Var);
    let body = (at..at + 40).find(|&later| is_declared && layout.kind(later) == Do)? + 1;
    Some(Repair::sure(at - 1..body, &[Skipped, Semicolon], misplaced(layout.span(at).to(layout.span(at + 1)))))
}

fn misplaced(declaration: Span) -> Diagnostic {
    Diagnostic::error("misplaced-declaration", "a declaration cannot stand here")
        .at(declaration, "this declares a name")
        .help("declare variables before the `begin` of their block, as in `var count: integer;`")
}

fn missing_type(layout: Layout, at: usize) -> Option<Repair> {
    let ends_with_name = layout.before(at, 1) == Name && matches!(layout.kind(at), Semicolon | CloseParenthesis);
    let is_listed = matches!(layout.before(at, 2), Var | Const | Out | Comma | OpenParenthesis);
    (ends_with_name && is_listed && !layout.is_among_statements(at)).then(|| {
        let mut error = Diagnostic::error("missing-type", format!("`{}` needs a type", layout.text(at - 1)))
            .at(layout.gap(at), "add `:` and a type here");
        if matches!(layout.before(at, 2), Var | Const) && layout.before(at, 3) == OpenParenthesis {
            error = error.note("untyped parameters are not supported");
        }
        Repair::sure(at..at, &[Colon, Missing], error)
    })
}

fn arguments_without_parentheses(layout: Layout, at: usize) -> Option<Repair> {
    let routine =
        at.checked_sub(1).filter(|&name| layout.is_word(name, &["write", "writeln", "read", "readln", "print"]))?;
    let rest = (at..layout.tokens.len()).take_while(|&next| !layout.starts_line(next));
    let last = rest.take_while(|&next| !matches!(layout.kind(next), Semicolon | End | Else | EndOfText)).last()?;
    let is_balanced =
        (at..=last).all(|next| !matches!(layout.kind(next), OpenParenthesis | CloseParenthesis | Becomes));
    (is_balanced && layout.kind(at).starts_operand()).then(|| {
        let (name, arguments) = (layout.text(routine), layout.span(at).to(layout.span(last)));
        let error = Diagnostic::error("missing-symbol", format!("the arguments of `{name}` need parentheses"))
            .at(arguments, format!("write `{name}({})`", layout.sources.excerpt(arguments, 40)));
        Repair::guess(routine..last + 1, &[Skipped], error)
    })
}

/// Whether a word has been used as a name before.
fn is_known_name(layout: Layout, position: usize) -> bool {
    let word = layout.text(position);
    (0..position).any(|earlier| layout.kind(earlier) == Name && layout.is_word(earlier, &[word]))
}

fn reserved_word(layout: Layout, position: usize) -> Option<Repair> {
    let is_declared = || match layout.kind(position + 1) {
        Colon | Comma | Becomes => {
            let follows_comma = matches!(layout.before(position, 1), Comma | OpenParenthesis | Var | Record);
            follows_comma
                || !matches!(layout.kind(position), Var | Const | Type | For | End | Of | Begin | Do | Then | Else)
        }
        Semicolon | OpenParenthesis => matches!(layout.before(position, 1), Program | Procedure | Function),
        _ => false,
    };
    (layout.kind(position).is_reserved_word() && (is_declared() || is_known_name(layout, position))).then(|| {
        let word = layout.kind(position).spelling();
        let error = Diagnostic::error("reserved-word", format!("`{word}` is a reserved word, and cannot be a name"))
            .at(layout.span(position), "choose another name");
        Repair::sure(position..position + 1, &[Name], error)
    })
}

/// The reserved words that a new name resembles.
pub fn misspellings(layout: Layout, position: usize) -> Vec<Repair> {
    const WORDS: [Kind; 28] = [
        Begin, End, Then, Else, Do, While, Until, Repeat, For, To, Downto, Case, Of, If, With, Procedure, Function,
        Program, Var, Const, Type, Array, Record, Uses, And, Or, Div, Mod,
    ];
    let word = layout.text(position).to_ascii_lowercase();
    if layout.kind(position) != Name || !(2..12).contains(&word.len()) {
        return Vec::new();
    }
    let resembles = |spelling: &str| strsim::damerau_levenshtein(spelling, &word) <= (spelling.len() / 3).max(1);
    let meant: Vec<&[Kind]> = match word.as_str() {
        "elseif" | "elsif" | "elif" => vec![&[Else, If]],
        "endif" | "endfor" | "endwhile" | "endcase" => vec![&[End]],
        "variable" | "variables" => vec![&[Var]],
        "constant" | "constants" => vec![&[Const]],
        "down" if layout.kind(position + 1) == To => vec![&[Downto]],
        _ => WORDS.iter().filter(|kind| resembles(&kind.spelling())).map(std::slice::from_ref).collect(),
    };
    if meant.is_empty() || is_known_name(layout, position) {
        return Vec::new();
    }
    let end = position + if word == "down" { 2 } else { 1 };
    let repair = |kinds: &[Kind]| {
        let spelling = kinds.iter().map(|kind| kind.spelling()).collect::<Vec<_>>().join(" ");
        let span = layout.span(position).to(layout.span(end - 1));
        let error = Diagnostic::error(
            "misspelt-word",
            format!("`{}` is not a word of Pascal", layout.sources.excerpt(span, 20)),
        )
        .at(span, format!("did you mean `{spelling}`?"));
        Repair::sure(position..end, kinds, error)
    };
    meant.into_iter().map(repair).collect()
}
