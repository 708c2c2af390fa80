//! Where variables are read and set: the rules that protect them, and the warnings that follow.

use super::Analyzer;
use super::typed::*;
use super::types::{Kind, TypeId};
use crate::pcode::Instruction;
use crate::pcode::debug::Role;
use crate::source::{Diagnostic, Span};
use crate::syntax::Dialect;

#[derive(Debug, Default)]
pub struct Usage {
    /// Whether the text so far may have given the variable a value.
    pub is_set: bool,
    /// The first place where it was read before that, and whether a loop may yet make that right.
    early_read: Option<(Span, bool)>,
    /// The `for` statement that it controls at this point.
    pub controls: Option<Span>,
    /// A place where an inner routine changes it.
    pub changed_from_within: Option<Span>,
}

impl Analyzer {
    /// Notes that the value of an expression is used.
    pub(super) fn read(&mut self, value: Expression) -> Expression {
        if let Some(id) = value.as_place().and_then(Place::root)
            && self.variables[id.0].owner == self.current()
            && !self.usages[id.0].is_set
        {
            let may_be_set_later = self.frame().exits.may_return_here();
            self.usages[id.0].early_read.get_or_insert((value.span, may_be_set_later));
        }
        value
    }

    /// The variable that a statement is about to change; `purpose` completes "only a variable can …".
    pub(super) fn changed(&mut self, operand: Expression, purpose: &str) -> Option<Place> {
        self.changed_with_advice(operand, purpose, |_, error| error)
    }

    /// The same, where the caller has more to say if the operand is no variable.
    pub(super) fn changed_with_advice(
        &mut self,
        operand: Expression,
        purpose: &str,
        advise: impl FnOnce(&Self, Diagnostic) -> Diagnostic,
    ) -> Option<Place> {
        let span = operand.span;
        let mut place = match operand.kind {
            _ if operand.is_error() => return None,
            ExpressionKind::Variable(place) if !place.is_read_only => *place,
            _ => {
                let error = advise(self, self.not_a_variable(&operand, purpose));
                self.violation(error, "6.5.1", "only a variable access denotes a variable");
                return None;
            }
        };
        if let Some(id) = place.entire() {
            self.threaten(id, span);
        }
        self.prepare_for_writing(&mut place);
        Some(place)
    }

    pub(super) fn not_a_variable(&self, operand: &Expression, purpose: &str) -> Diagnostic {
        let error = Diagnostic::error("not-a-variable", format!("only a variable can {purpose}"));
        let root = operand.as_place().and_then(Place::root).map(|id| &self.variables[id.0]);
        match (&operand.kind, root) {
            (_, Some(variable)) => {
                let error = error.at(operand.span, "this can only be read");
                self.with_declaration(error, variable.span)
            }
            (ExpressionKind::Constant(_), _) => error.at(operand.span, "this is a constant"),
            _ => error.at(operand.span, "this is a value, not a variable"),
        }
    }

    /// Notes that a variable may be changed here, which a `for` loop's own variable must not be.
    pub(super) fn threaten(&mut self, id: VariableId, span: Span) {
        if self.variables[id.0].owner != self.current() {
            self.usages[id.0].changed_from_within = Some(span);
        }
        if let Some(header) = self.usages[id.0].controls
            && (self.is_iso() || self.context.switches.mode_at(span) != Dialect::Turbo)
        {
            let message =
                format!("`{}` controls a `for` loop, so the loop cannot change it", self.variables[id.0].name);
            let error = Diagnostic::error("loop-variable-changed", message)
                .at(span, "changed here")
                .see(header, "the loop counts with it")
                .help("use another variable, or a `while` loop");
            self.violation(error, "6.8.3.9", "no statement of the loop may threaten its control variable");
        }
    }

    /// Writing to a component activates the variants that it lies in, and unshares its string.
    pub(super) fn prepare_for_writing(&mut self, place: &mut Place) {
        for selector in place.selectors.iter_mut().rev() {
            match &mut selector.kind {
                SelectorKind::Follow { .. } => return,
                // Only strings, which count from 1, are copied on writing.
                SelectorKind::Element { index, takes_own_copy, .. } => *takes_own_copy = index.range.low == 1,
                &mut SelectorKind::Apply(Instruction::Chv(part, variant))
                    if self.variant_parts[part.0 as usize].layout.tag.is_none() =>
                {
                    selector.kind = SelectorKind::Apply(Instruction::Act(part, variant));
                }
                _ => {}
            }
        }
        if let Some(id) = place.root() {
            self.usages[id.0].is_set = true;
        }
    }

    /// A wrong statement may have been meant to set a variable, so these warnings wait until the errors are gone.
    pub(super) fn withdraw_doubtful_warnings(&mut self) {
        if self.context.is_damaged || self.diagnostics.iter().any(Diagnostic::is_error) {
            self.diagnostics
                .retain(|report| report.is_error() || !matches!(report.code, "read-before-set" | "result-never-set"));
        }
    }

    /// Warns of the variables of the current routine that are read with no value.
    pub(super) fn warn_of_early_reads(&mut self) {
        let routine = self.current();
        for &id in &self.routines[routine.0].variables {
            let (variable, usage) = (&self.variables[id.0], &self.usages[id.0]);
            let Some((span, may_be_set_later)) = usage.early_read else { continue };
            let is_simple = self.types.is_ordinal(variable.ty)
                || self.types.host(variable.ty) == TypeId::REAL
                || matches!(self.types.kind(variable.ty), Kind::Pointer(_) | Kind::Set { .. });
            // Free Pascal starts the program's own variables at zero, and people count on that.
            let is_excused = usage.is_set && (may_be_set_later || routine == RoutineId::MAIN && !self.is_iso());
            if variable.role == Role::Variable && is_simple && !is_excused {
                let message = format!("`{}` is read before it is given a value", variable.name);
                let warning = Diagnostic::warning("read-before-set", message)
                    .at(span, "read here")
                    .see(variable.span, "declared here")
                    .help(format!("give it a value first: `{} := …`", variable.name));
                self.diagnostics.push(warning);
            }
        }
    }
}
