//! Labels and `goto`, and the hidden labels that `break`, `continue` and `exit` jump to.

use super::Analyzer;
use super::scopes::Symbol;
use super::typed::*;
use crate::pcode::Instruction;
use crate::source::{Diagnostic, Span};
use crate::syntax::tree::{self, Name};

pub struct Label {
    pub owner: RoutineId,
    declaration: Span,
    /// Where it marks a statement.
    site: Option<Span>,
    /// The text from which ISO Pascal allows a jump to there, unless that is the whole block.
    reach: Option<Span>,
    gotos: Vec<Span>,
}

/// The ways out of the current point of a routine. Each label is made when it is first needed.
#[derive(Default)]
pub struct Exits {
    pub routine: Option<LabelId>,
    pub loops: Vec<LoopExits>,
    /// Whether this point lies under a condition within a loop.
    is_conditional_in_loop: bool,
    has_labels: bool,
}

#[derive(Default)]
pub struct LoopExits {
    pub after: Option<LabelId>,
    pub next_round: Option<LabelId>,
}

impl Exits {
    /// Whether later statements may run before this point first does.
    pub fn may_return_here(&self) -> bool {
        self.is_conditional_in_loop || self.has_labels
    }
}

impl Analyzer {
    pub(super) fn new_label(&mut self, declaration: Span) -> LabelId {
        self.labels.push(Label { owner: self.current(), declaration, site: None, reach: None, gotos: Vec::new() });
        LabelId(self.labels.len() - 1)
    }

    pub(super) fn declare_label(&mut self, name: &Name) {
        let label = self.new_label(name.span);
        self.frame().exits.has_labels = true;
        self.declare(name, Symbol::Label(label));
    }

    fn label(&mut self, name: &Name) -> Option<LabelId> {
        match self.lookup(name) {
            Symbol::Label(label) => Some(label),
            other => {
                self.wrong_kind(&other, name.span, "a label");
                None
            }
        }
    }

    pub(super) fn labelled(&mut self, name: &Name, statement: &tree::Statement, reach: Option<Span>) -> Statement {
        let mut parts = Vec::new();
        if let Some(id) = self.label(name) {
            self.check_may_mark(id, name);
            self.labels[id.0].site = Some(name.span);
            self.labels[id.0].reach = reach;
            parts.push(self.landing(id, name.span));
        }
        parts.push(self.statement(statement));
        Statement::new(StatementKind::Sequence(parts), name.span)
    }

    fn check_may_mark(&mut self, id: LabelId, name: &Name) {
        let Label { owner, declaration, site, .. } = self.labels[id.0];
        let error = Diagnostic::error("misplaced-label", format!("the label `{}` cannot stand here", name.text));
        let error = if owner != self.current() {
            error.at(name.span, "it belongs to an outer block").see(declaration, "declared here")
        } else if let Some(first) = site {
            error.at(name.span, "it marks a second statement").see(first, "the first")
        } else {
            return;
        };
        self.violation(error, "6.2.1", "a label marks exactly one statement, in the block that declares it");
    }

    /// A label. A jump to it may have left `with` statements and calls, whose references end here.
    pub(super) fn landing(&mut self, label: LabelId, span: Span) -> Statement {
        let mut parts = vec![Statement::new(StatementKind::Label(label), span)];
        if self.checks_all() {
            parts.push(Statement::primitive(Instruction::Rel(self.frame().references), Vec::new(), span));
        }
        Statement::sequence(parts, span)
    }

    pub(super) fn goto(&mut self, name: &Name, span: Span) -> Statement {
        let Some(label) = self.label(name) else { return Statement::nothing(span) };
        self.labels[label.0].gotos.push(span);
        Statement::goto(label, span)
    }

    /// At the end of its block, checks that a label marks a statement that its jumps can reach.
    pub(super) fn check_label(&mut self, id: LabelId) {
        let Label { declaration, site, reach, ref gotos, .. } = self.labels[id.0];
        let name = self.quote(declaration);
        match site {
            None if self.is_iso() || !gotos.is_empty() => {
                let error = Diagnostic::error("label-marks-nothing", format!("the label `{name}` marks no statement"))
                    .at(gotos.first().copied().unwrap_or(declaration), "no statement has this label")
                    .help(format!("write `{name}:` before the statement to jump to"));
                self.violation(error, "6.2.1", "a label marks exactly one statement, in the block that declares it");
            }
            Some(site)
                if self.is_iso()
                    && let Some(reach) = reach =>
            {
                for goto in gotos.iter().copied().filter(|goto| !reach.contains(*goto)).collect::<Vec<_>>() {
                    let error =
                        Diagnostic::error("jump-into-statement", "this `goto` jumps into a structured statement")
                            .at(goto, "the jump")
                            .see(site, "its target lies within a statement that the jump is outside of");
                    self.violation(error, "6.8.1", "a goto may leave a statement, but not enter one");
                }
            }
            _ => {}
        }
    }

    /// Analyses a loop, and puts the label for `break` after it if there is a `break`.
    pub(super) fn leavable(&mut self, span: Span, analyse: impl FnOnce(&mut Self) -> Statement) -> Statement {
        self.frame().exits.loops.push(LoopExits::default());
        let statement = analyse(self);
        match self.frame().exits.loops.pop().and_then(|exits| exits.after) {
            Some(after) => Statement::sequence(vec![statement, self.landing(after, span)], span),
            None => statement,
        }
    }

    /// Puts the label for `continue` after the body of a loop, if there is a `continue`.
    pub(super) fn continuable(&mut self, body: Statement) -> Statement {
        let span = body.span;
        match self.continue_label(span) {
            Some(label) => Statement::sequence(vec![body, label], span),
            None => body,
        }
    }

    pub(super) fn continue_label(&mut self, span: Span) -> Option<Statement> {
        let label = self.frame().exits.loops.last()?.next_round?;
        Some(self.landing(label, span))
    }

    /// Analyses a part that runs only under some condition.
    pub(super) fn conditionally<T>(&mut self, analyse: impl FnOnce(&mut Self) -> T) -> T {
        let exits = &mut self.frame().exits;
        let outer = std::mem::replace(&mut exits.is_conditional_in_loop, !exits.loops.is_empty());
        let analysed = analyse(self);
        self.frame().exits.is_conditional_in_loop = outer;
        analysed
    }
}
