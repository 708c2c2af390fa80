//! What a step is applied to, where the source does not say it.
//!
//! Analysis writes out temporaries, default widths and the like, and lends them the span of what they
//! serve. Quoting that span would mislead, so the derivation spells such pieces from the typed tree.

use super::Generator;
use crate::pcode::debug::Role;
use crate::pcode::{Constant, Instruction, Operand, Type};
use crate::sema::typed::{
    Argument, Base, Call, Callee, Expression, ExpressionKind, Index, Operator, Place, RoutineId, Selector,
    SelectorKind, Statement, StatementKind, Value, VariableId,
};
use crate::source::Span;

/// How many levels of a tree are spelt, and how many characters of source stand for a part.
const LEVELS: usize = 5;
const QUOTE_WIDTH: usize = 32;

impl Generator<'_> {
    /// Names the current step's subject. Nothing is spelt unless the steps are kept.
    pub(super) fn applied_to(&mut self, spell: impl FnOnce(&Self) -> Option<String>) {
        let subject = if self.recorder.keeps_steps() { spell(self) } else { None };
        if let Some(step) = self.recorder.current() {
            step.subject = subject;
        }
    }

    pub(super) fn routine_subject(&self, id: RoutineId) -> String {
        let routine = &self.source.routines[id.0];
        match id {
            RoutineId::MAIN => format!("program {}; …", routine.name),
            _ => self.target.debug.sources.excerpt(routine.heading, 80) + " …",
        }
    }

    pub(super) fn statement_subject(&self, statement: &Statement) -> Option<String> {
        let spell = |e| self.spell(e, statement.span, LEVELS);
        match &statement.kind {
            _ if statement.is_written => None,
            StatementKind::Assign(x, e) => Some(format!("{} := {}", self.spell_place(x, LEVELS), spell(e))),
            StatementKind::Evaluate(e) => Some(spell(e)),
            StatementKind::If(e, ..) => Some(format!("if {} then …", spell(e))),
            StatementKind::While(e, _) => Some(format!("while {} do …", spell(e))),
            StatementKind::Label(_) => Some("l:".to_owned()),
            _ => None,
        }
    }

    pub(super) fn expression_subject(&self, e: &Expression) -> Option<String> {
        (self.recorder.shares_its_span() || self.is_made_up(e)).then(|| self.spell(e, e.span, LEVELS))
    }

    pub(super) fn place_subject(&self, x: &Place) -> Option<String> {
        self.is_temporary(x).then(|| self.spell_place(x, LEVELS))
    }

    pub(super) fn selector_subject(&self, selector: &Selector) -> Option<String> {
        Some(self.spell_selector(selector, LEVELS)).filter(|text| !text.is_empty())
    }

    /// A variable's name. That of a temporary says what it is for: `⟨for limit⟩`.
    pub(super) fn name_of(&self, x: VariableId) -> String {
        let x = &self.source.variables[x.0];
        if x.role == Role::Temporary { format!("⟨{}⟩", x.name) } else { x.name.clone() }
    }

    fn is_temporary(&self, x: &Place) -> bool {
        matches!(x.base, Base::Variable(x, _) if self.source.variables[x.0].role == Role::Temporary)
    }

    /// Whether an expression is a standard file, a temporary, or a comparison with one.
    fn is_made_up(&self, e: &Expression) -> bool {
        let is_temporary = |e: &Expression| matches!(&e.kind, ExpressionKind::Variable(x) if self.is_temporary(x));
        match &e.kind {
            ExpressionKind::Primitive(Instruction::Lfa(_), _) => true,
            ExpressionKind::Address(x) => self.is_temporary(x),
            ExpressionKind::Binary(_, e1, e2) => is_temporary(e1) || is_temporary(e2),
            _ => is_temporary(e),
        }
    }

    /// A part that has a span of its own is quoted. `outer` is the span of what it is part of.
    fn spell(&self, e: &Expression, outer: Span, levels: usize) -> String {
        let quote = || self.target.debug.sources.excerpt(e.span, QUOTE_WIDTH);
        let Some(levels) = levels.checked_sub(1) else { return "…".to_owned() };
        let part = |inner| self.spell(inner, e.span, levels);
        let operand = |inner: &Expression| match inner.kind {
            ExpressionKind::Binary(..) | ExpressionKind::ShortCircuit(..) => {
                format!("({})", self.spell(inner, e.span, levels))
            }
            _ => self.spell(inner, e.span, levels),
        };
        match &e.kind {
            ExpressionKind::Constant(value) => self.spell_constant(value, e),
            ExpressionKind::Variable(x) => self.spell_place(x, levels),
            ExpressionKind::Address(x) => match (&x.base, &x.selectors[..]) {
                (Base::At(address), []) => part(address),
                _ => format!("@{}", self.spell_place(x, levels)),
            },
            ExpressionKind::Primitive(Instruction::Lfa(file), _) => file.name().to_owned(),
            _ if e.span != outer && !self.is_made_up(e) => quote(),
            ExpressionKind::Convert(inner) | ExpressionKind::Check(inner, ..) => part(inner),
            ExpressionKind::Negate(inner) => format!("-{}", operand(inner)),
            ExpressionKind::Not(inner) => format!("not {}", operand(inner)),
            ExpressionKind::Binary(operator, e1, e2) | ExpressionKind::ShortCircuit(operator, e1, e2) => {
                format!("{} {} {}", operand(e1), sign(*operator, self.letter(e.ty)), operand(e2))
            }
            ExpressionKind::Primitive(instruction, operands) => {
                let operands: Vec<_> = operands.iter().map(part).collect();
                match (instruction, &operands[..]) {
                    (Instruction::Mod | Instruction::Rem, [e1, e2]) => format!("{e1} mod {e2}"),
                    (Instruction::Inn, [e1, e2]) => format!("{e1} in {e2}"),
                    (Instruction::Inc(Type::Address, q), [a]) => format!("{a} + {q}"),
                    (Instruction::Dec(Type::Address, q), [a]) => format!("{a} − {q}"),
                    (Instruction::Lca(_), _) => quote(),
                    _ => format!("{}({})", operation_name(instruction), operands.join(", ")),
                }
            }
            ExpressionKind::Call(call) => self.spell_call(call, e.span, levels),
            ExpressionKind::Routine(_) | ExpressionKind::Square(_) | ExpressionKind::After(..) => quote(),
        }
    }

    fn spell_call(&self, call: &Call, span: Span, levels: usize) -> String {
        let name = match call.callee {
            Callee::Declared(p) => self.source.routines[p.0].name.clone(),
            Callee::Formal(p) => self.name_of(p),
        };
        let spell = |argument: &Argument| match argument {
            Argument::Value(e) | Argument::Copy(e, _) => self.spell(e, span, levels),
            Argument::Reference(x) => self.spell_place(x, levels),
            Argument::Descriptor(_, span) | Argument::Routine(_, span) => {
                self.target.debug.sources.excerpt(*span, QUOTE_WIDTH)
            }
        };
        let arguments: Vec<String> = call.arguments.iter().map(spell).collect();
        if arguments.is_empty() { name } else { format!("{name}({})", arguments.join(", ")) }
    }

    fn spell_constant(&self, value: &Value, e: &Expression) -> String {
        let constant = super::values::constant(value, self.letter(e.ty));
        match (&constant, value) {
            (Constant::Vector(text), _) => {
                format!("'{}'", String::from_utf8_lossy(text).replace(char::is_control, " "))
            }
            (_, Value::Nil) => "nil".to_owned(),
            // What follows `ldc T` in the listing.
            _ => self.target.text(&Instruction::Ldc(constant)).splitn(3, ' ').last().unwrap_or_default().to_owned(),
        }
    }

    fn spell_place(&self, x: &Place, levels: usize) -> String {
        let base = match &x.base {
            Base::Variable(x, _) => self.name_of(*x),
            Base::At(address) => format!("{}^", self.spell(address, x.span, levels)),
        };
        x.selectors.iter().take(QUOTE_WIDTH).fold(base, |text, selector| text + &self.spell_selector(selector, levels))
    }

    fn spell_selector(&self, selector: &Selector, levels: usize) -> String {
        let spell = |index: &Index| self.spell(&index.value, selector.span, levels);
        match &selector.kind {
            SelectorKind::Field { name, .. } => format!(".{name}"),
            SelectorKind::Follow { .. } | SelectorKind::Apply(Instruction::Csp(_)) => "^".to_owned(),
            SelectorKind::Index { indexes, .. } | SelectorKind::DynamicIndex { indexes, .. } => {
                format!("[{}]", indexes.iter().map(spell).collect::<Vec<_>>().join(", "))
            }
            SelectorKind::Element { index, .. } => format!("[{}]", spell(index)),
            SelectorKind::Apply(_) => String::new(),
        }
    }
}

fn operation_name(instruction: &Instruction) -> &'static str {
    match (instruction, instruction.operands().first()) {
        (Instruction::Inc(..), _) => "succ",
        (Instruction::Dec(..), _) => "pred",
        (_, Some(Operand::Procedure(procedure))) => procedure.signature().name,
        _ => instruction.description().mnemonic(),
    }
}

/// The operator as its equation shows it.
fn sign(operator: Operator, t: Type) -> &'static str {
    let (equation, _) = super::values::binary(operator, t);
    equation.pattern.trim_start_matches("e₁ ").trim_end_matches(" e₂")
}
