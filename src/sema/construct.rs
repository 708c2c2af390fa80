//! Short ways to build the typed tree.

use super::typed::*;
use super::types::TypeId;
use crate::pcode::{Instruction, StandardProcedure};
use crate::source::Span;

impl Expression {
    pub(super) fn new(kind: ExpressionKind, ty: TypeId, span: Span) -> Expression {
        Expression { kind, ty, span }
    }

    /// Stands for what has been reported as wrong. It fits everywhere, so nothing more is said of it.
    pub(super) fn error(span: Span) -> Expression {
        Expression::constant(Value::Nil, TypeId::ERROR, span)
    }

    pub(super) fn is_error(&self) -> bool {
        self.ty == TypeId::ERROR
    }

    pub(super) fn constant(value: Value, ty: TypeId, span: Span) -> Expression {
        Expression::new(ExpressionKind::Constant(value), ty, span)
    }

    pub(super) fn integer(value: i64, span: Span) -> Expression {
        Expression::constant(Value::Ordinal(value), TypeId::INTEGER, span)
    }

    pub(super) fn boolean(value: bool, span: Span) -> Expression {
        Expression::constant(Value::Ordinal(value.into()), TypeId::BOOLEAN, span)
    }

    pub(super) fn nil(span: Span) -> Expression {
        Expression::constant(Value::Nil, TypeId::POINTER, span)
    }

    pub(super) fn text(bytes: &[u8], span: Span) -> Expression {
        Expression::constant(Value::Text(bytes.into()), TypeId::STRING, span)
    }

    /// The characters of a constant string.
    pub(super) fn as_text(&self) -> Option<&[u8]> {
        match &self.kind {
            ExpressionKind::Constant(Value::Text(text)) => Some(text),
            _ => None,
        }
    }

    pub(super) fn as_place(&self) -> Option<&Place> {
        match &self.kind {
            ExpressionKind::Variable(place) => Some(place),
            _ => None,
        }
    }

    /// `(a)` is a value, but its elements are still those of `a`.
    pub(super) fn without_parentheses(self) -> Expression {
        match self.kind {
            ExpressionKind::Convert(inner) if inner.ty == self.ty => inner.without_parentheses(),
            _ => self,
        }
    }

    pub(super) fn primitive(instruction: Instruction, operands: Vec<Expression>, ty: TypeId, span: Span) -> Expression {
        Expression::new(ExpressionKind::Primitive(instruction, operands), ty, span)
    }

    /// A `csp`, after its operands.
    pub(super) fn standard(name: StandardProcedure, operands: Vec<Expression>, ty: TypeId, span: Span) -> Expression {
        Expression::primitive(Instruction::Csp(name), operands, ty, span)
    }

    /// This value, passed through an instruction that keeps its type.
    pub(super) fn through(self, instruction: Instruction) -> Expression {
        let (ty, span) = (self.ty, self.span);
        Expression::primitive(instruction, vec![self], ty, span)
    }

    pub(super) fn binary(
        operator: Operator,
        left: Expression,
        right: Expression,
        ty: TypeId,
        span: Span,
    ) -> Expression {
        Expression::new(ExpressionKind::Binary(operator, Box::new(left), Box::new(right)), ty, span)
    }

    pub(super) fn compared(self, operator: Operator, right: Expression) -> Expression {
        let span = self.span;
        Expression::binary(operator, self, right, TypeId::BOOLEAN, span)
    }

    pub(super) fn converted(self, ty: TypeId) -> Expression {
        let span = self.span;
        Expression::new(ExpressionKind::Convert(Box::new(self)), ty, span)
    }

    /// This value, once the statements have run.
    pub(super) fn after(self, statements: Vec<Statement>) -> Expression {
        if statements.is_empty() {
            return self;
        }
        let (ty, span) = (self.ty, self.span);
        Expression::new(ExpressionKind::After(statements, Box::new(self)), ty, span)
    }

    /// The same value, as written in another piece of source.
    pub(super) fn at(self, span: Span) -> Expression {
        Expression { span, ..self }
    }

    pub(super) fn into_statement(self) -> Statement {
        let span = self.span;
        Statement::new(StatementKind::Evaluate(self), span)
    }

    pub(super) fn plus(self, right: Expression) -> Expression {
        self.arithmetic(Operator::Add, right, 0, i64::wrapping_add)
    }

    pub(super) fn minus(self, right: Expression) -> Expression {
        self.arithmetic(Operator::Subtract, right, 0, i64::wrapping_sub)
    }

    pub(super) fn times(self, right: Expression) -> Expression {
        self.arithmetic(Operator::Multiply, right, 1, i64::wrapping_mul)
    }

    pub(super) fn minus_one(self, span: Span) -> Expression {
        self.minus(Expression::integer(1, span))
    }

    /// The compiler's own arithmetic on sizes and bounds is folded; the program's never is.
    fn arithmetic(self, operator: Operator, right: Expression, neutral: i64, fold: fn(i64, i64) -> i64) -> Expression {
        use {ExpressionKind::Constant, Value::Ordinal};
        let span = self.span;
        match (&self.kind, &right.kind) {
            (Constant(Ordinal(a)), Constant(Ordinal(b))) => Expression::integer(fold(*a, *b), span),
            (_, Constant(Ordinal(b))) if *b == neutral => self,
            _ => Expression::binary(operator, self, right, TypeId::INTEGER, span),
        }
    }

    /// Joins a list with an associative operation, pair by pair, so that a long list makes no deep tree.
    pub(super) fn join(
        mut parts: Vec<Expression>,
        pair: impl Fn(Expression, Expression) -> Expression,
    ) -> Option<Self> {
        while parts.len() > 1 {
            let mut rest = parts.into_iter();
            parts = Vec::new();
            while let Some(left) = rest.next() {
                parts.push(match rest.next() {
                    Some(right) => pair(left, right),
                    None => left,
                });
            }
        }
        parts.pop()
    }
}

impl Place {
    /// The variable that lies at an address.
    pub(super) fn at(address: Expression, ty: TypeId) -> Place {
        let span = address.span;
        let base = Base::At(Box::new(address));
        Place { base, selectors: Vec::new(), ty, span, is_packed: false, is_read_only: false }
    }

    pub(super) fn select(mut self, kind: SelectorKind, ty: TypeId, span: Span) -> Place {
        // Most places have one selector, and `push` alone would make room for four.
        self.selectors.reserve_exact(1);
        self.selectors.push(Selector { kind, span });
        Place { ty, span, ..self }
    }

    /// The same place, as named by another piece of source.
    pub(super) fn respanned(mut self, span: Span) -> Place {
        if let Base::Variable(_, base) = &mut self.base {
            *base = span;
        }
        self.selectors.iter_mut().for_each(|selector| selector.span = span);
        Place { span, ..self }
    }

    /// One cell of a descriptor or of another structure that the compiler lays out itself.
    pub(super) fn cell(self, name: &str, offset: i64, ty: TypeId) -> Place {
        let span = self.span;
        self.select(SelectorKind::Field { name: name.into(), offset, tag_of: None }, ty, span)
    }

    pub(super) fn value(self) -> Expression {
        let (ty, span) = (self.ty, self.span);
        Expression::new(ExpressionKind::Variable(Box::new(self)), ty, span)
    }

    pub(super) fn address(self) -> Expression {
        let span = self.span;
        Expression::new(ExpressionKind::Address(Box::new(self)), TypeId::POINTER, span)
    }

    /// The declared variable in which the access begins.
    pub(super) fn root(&self) -> Option<VariableId> {
        match self.base {
            Base::Variable(id, _) => Some(id),
            Base::At(_) => None,
        }
    }

    /// The variable, if the access is to the whole of it.
    pub(super) fn entire(&self) -> Option<VariableId> {
        if self.selectors.is_empty() { self.root() } else { None }
    }

    /// Copies a value in, with none of the care that strings and tag fields need.
    pub(super) fn set(self, value: Expression) -> Statement {
        let span = value.span;
        Statement::new(StatementKind::Assign(self, value), span)
    }
}

impl Statement {
    pub(super) fn new(kind: StatementKind, span: Span) -> Statement {
        Statement { kind, span, is_written: false }
    }

    pub(super) fn nothing(span: Span) -> Statement {
        Statement::new(StatementKind::Sequence(Vec::new()), span)
    }

    pub(super) fn goto(label: LabelId, span: Span) -> Statement {
        Statement::new(StatementKind::Goto(label), span)
    }

    pub(super) fn sequence(mut statements: Vec<Statement>, span: Span) -> Statement {
        if statements.len() == 1 {
            statements.remove(0)
        } else {
            Statement::new(StatementKind::Sequence(statements), span)
        }
    }

    pub(super) fn primitive(instruction: Instruction, operands: Vec<Expression>, span: Span) -> Statement {
        Expression::primitive(instruction, operands, TypeId::NOTHING, span).into_statement()
    }

    pub(super) fn standard(name: StandardProcedure, operands: Vec<Expression>, span: Span) -> Statement {
        Statement::primitive(Instruction::Csp(name), operands, span)
    }

    pub(super) fn only_if(self, condition: Expression) -> Statement {
        let span = self.span;
        Statement::new(StatementKind::If(condition, Box::new(self), None), span)
    }
}

impl Argument {
    /// Stands for an argument that has been reported as wrong.
    pub(super) fn error(span: Span) -> Argument {
        Argument::Value(Expression::error(span))
    }
}

/// The lowest and the highest of some indexes, which may be known only at run time.
#[derive(Clone)]
pub struct Extent {
    pub low: Expression,
    pub high: Expression,
}

impl Extent {
    pub fn of(range: Range, span: Span) -> Extent {
        Extent { low: Expression::integer(range.low, span), high: Expression::integer(range.high, span) }
    }

    /// From 0 to one less than the length.
    pub fn from_zero(length: Expression, span: Span) -> Extent {
        Extent { low: Expression::integer(0, span), high: length.minus_one(span) }
    }

    pub fn length(&self) -> Expression {
        self.high.clone().minus(self.low.clone()).plus(Expression::integer(1, self.high.span))
    }

    pub fn ends(self) -> [Expression; 2] {
        [self.low, self.high]
    }
}
