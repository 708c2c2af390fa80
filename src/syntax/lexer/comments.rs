//! Finds where a comment ends, which the two standards see differently.

use super::{Cursor, Lexer};
use crate::source::Diagnostic;
use crate::syntax::token::Kind;

impl Lexer<'_, '_> {
    /// Skips a comment whose opening has been matched, and obeys it if it is a directive.
    pub(super) fn comment(&mut self, cursor: &mut Cursor) {
        let (opening, rest) = (cursor.matched(), cursor.rest());
        let closing = if opening == "{" { "}" } else { "*)" };
        let end = match self.findings.is_iso() {
            true => first_closing(rest),
            false => own_closing(rest, opening, closing, self.settings.nested_comments),
        };
        let Some((inside, length)) = end else {
            let mut error = Diagnostic::error("unclosed-comment", "this comment is never closed")
                .at(cursor.span(), "it starts here, and runs to the end of the file")
                .help(format!("close it with `{closing}`"));
            if rest.contains(closing)
                && let Some(inner) = rest.find(opening)
            {
                let start = cursor.logos.span().end + inner;
                let label = format!("comments nest, so this one needs a `{closing}` of its own");
                error = error.see(cursor.file.span(start..start + opening.len()), label);
            }
            cursor.take(rest.len());
            return self.replace(Kind::Stop, cursor.span(), error);
        };
        cursor.take(length);
        if !self.findings.is_iso()
            && let Some(directive) = rest[..inside].strip_prefix('$')
        {
            self.directive(directive, cursor.span());
        }
    }
}

/// In ISO Pascal either closing ends any comment. Gives its length without and with the closing.
fn first_closing(text: &str) -> Option<(usize, usize)> {
    let (last, _) = text.match_indices(['}', ')']).find(|&(at, mark)| mark == "}" || text[..at].ends_with('*'))?;
    Some((if text[last..].starts_with('}') { last } else { last - 1 }, last + 1))
}

/// In Free Pascal only its own kind of closing ends a comment, and comments of one kind may nest.
fn own_closing(text: &str, opening: &str, closing: &str, nests: bool) -> Option<(usize, usize)> {
    let (mut open, mut from) = (1, 0);
    loop {
        let end = from + text[from..].find(closing)?;
        if nests {
            open += text[from..end].matches(opening).count();
        }
        open -= 1;
        from = end + closing.len();
        if open == 0 {
            return Some((end, from));
        }
    }
}

/// Skips a token in text that a condition leaves out. A `{` within a string starts no comment, even there.
pub(super) fn pass_over(cursor: &mut Cursor) {
    if cursor.matched() == "'" {
        cursor.take_while(|character| !matches!(character, '\'' | '\n'));
        cursor.take(cursor.rest().len().min(1));
    }
}
