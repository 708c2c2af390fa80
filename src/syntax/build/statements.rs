//! Builds statements.

use super::{Builder, Extent};
use crate::source::Diagnostic;
use crate::syntax::iso::Extension;
use crate::syntax::repair::Layout;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::*;

const LARGEST_ISO_LABEL: &str = "9999";

impl Builder<'_> {
    pub fn statement(&mut self, kind: StatementKind, extent: Extent) -> Statement {
        let is_guess = match kind {
            StatementKind::Assign { .. } | StatementKind::Call(_) | StatementKind::Goto(_) => self.is_doubtful(&extent),
            StatementKind::Labelled(..) => self.is_doubtful(&(extent.start..extent.start + 2)),
            _ => false,
        };
        if !matches!(kind, StatementKind::Empty) {
            self.check_empty_body(&kind, &extent);
        }
        Statement {
            kind: if self.admit(&extent) && !is_guess { kind } else { StatementKind::Error },
            span: self.span(&extent),
        }
    }

    /// Warns of `do;` or `then;` before a statement that is laid out as the body.
    fn check_empty_body(&mut self, kind: &StatementKind, extent: &Extent) {
        use StatementKind::*;
        let body = match kind {
            If { otherwise: Some(body), .. } | If { then: body, .. } => body,
            While { body, .. } | For { body, .. } | ForIn { body, .. } | With { body, .. } => body,
            _ => return,
        };
        let (Empty, &[word, semicolon, next, ..]) = (&body.kind, &self.tokens[extent.end - 1..]) else { return };
        if semicolon.kind != Kind::Semicolon || !next.kind.starts_statement() {
            return;
        }
        let layout = Layout { tokens: self.tokens, sources: self.sources };
        let indentation = layout.indentation(extent.start).max(layout.indentation(extent.end - 1));
        if next.kind == Kind::Begin || layout.indentation(extent.end + 1) > indentation {
            let word = word.kind.spelling();
            self.findings.report(
                Diagnostic::warning("empty-body", format!("the `;` right after `{word}` leaves it with nothing to do"))
                    .at(semicolon.span, "this ends the whole statement")
                    .see(next.span, "so this always runs, exactly once")
                    .help("remove the `;`"),
            );
        }
    }

    pub fn assignment(
        &mut self,
        target: Expression,
        operator: Option<BinaryOperator>,
        value: Expression,
    ) -> StatementKind {
        if self.findings.is_iso() && matches!(target.kind, ExpressionKind::Call(..)) {
            self.extension(Extension::AssignedCall, target.span);
            return StatementKind::Error;
        }
        StatementKind::Assign { target, operator, value }
    }

    /// Adds a statement to a sequence, unless it is empty.
    pub fn sequence(&self, mut list: Vec<Statement>, next: Statement) -> Vec<Statement> {
        if !matches!(next.kind, StatementKind::Empty) {
            list.push(next);
        }
        list
    }

    pub fn skipped_statement(&mut self, skipped: Token) -> StatementKind {
        // A declaration among the statements has been reported, so its names must not be unknown as well.
        if !skipped.is_doubtful {
            self.misplaced.extend(self.names_in(skipped));
        }
        StatementKind::Error
    }

    pub fn labelled(&mut self, label: Name, statement: Statement) -> StatementKind {
        if let StatementKind::Labelled(second, _) = &statement.kind {
            self.extension(Extension::SecondLabel, second.span);
        }
        StatementKind::Labelled(label, Box::new(statement))
    }

    pub fn numeric_label(&mut self, token: Token) -> Name {
        let digits = self.sources.text(token.span).trim_start_matches('0');
        if digits.len() > LARGEST_ISO_LABEL.len() {
            self.extension(Extension::LargeLabel, token.span);
        }
        Name { text: if digits.is_empty() { "0" } else { digits }.to_owned(), span: token.span }
    }

    pub fn named_label(&mut self, name: Name) -> Name {
        self.extension(Extension::NamedLabel, name.span);
        name
    }

    pub fn case_labels(&mut self, labels: Vec<Choice>) -> Vec<Choice> {
        for label in &labels {
            match &label.high {
                Some(high) => self.extension(Extension::CaseRange, label.low.span.to(high.span)),
                None => self.check_constant(&label.low),
            }
        }
        labels
    }
}
