//! Builds expressions.

use BinaryOperator::*;
use ExpressionKind::{Binary, Integer, Real, Text, Unary};

use super::{Builder, Extent};
use crate::source::{Diagnostic, Span};
use crate::syntax::iso::Extension;
use crate::syntax::lexer::literals;
use crate::syntax::token::Token;
use crate::syntax::tree::{Argument, BinaryOperator, Expression, ExpressionKind, UnaryOperator};

impl Builder<'_> {
    pub fn expression(&mut self, kind: ExpressionKind, extent: Extent) -> Expression {
        let span = self.span(&extent);
        if matches!(kind, Text(_)) && !self.sources.text(span).is_ascii() {
            self.has_foreign_text = true;
        }
        let is_kept = self.admit(&extent) && !self.is_doubtful(&extent);
        Expression { kind: if is_kept { kind } else { ExpressionKind::Error }, span }
    }

    pub fn number(&self, token: Token) -> ExpressionKind {
        let spelling = self.sources.text(token.span);
        let real = || spelling.parse().map_or(ExpressionKind::Error, Real);
        literals::integer_value(spelling).map_or_else(real, Integer)
    }

    pub fn text(&self, token: Token) -> ExpressionKind {
        Text(literals::text_value(self.sources.text(token.span), self.code_page))
    }

    /// What stands before `.`, `[` or `^`.
    pub fn selected(&mut self, base: Expression) -> Box<Expression> {
        if matches!(base.kind, ExpressionKind::Parenthesized(_) | ExpressionKind::Call(..) | Text(_)) {
            self.extension(Extension::SelectedValue, base.span);
        }
        match base.kind {
            // `(p^).next` is still a variable.
            ExpressionKind::Parenthesized(inner) => Box::new(Expression { span: base.span, ..*inner }),
            _ => Box::new(base),
        }
    }

    pub fn call(&mut self, routine: Expression, arguments: Vec<Argument>) -> ExpressionKind {
        if self.findings.is_iso() && !matches!(routine.kind, ExpressionKind::Name(_) | ExpressionKind::Error) {
            self.extension(Extension::CalledValue, routine.span);
            return ExpressionKind::Error;
        }
        ExpressionKind::Call(Box::new(routine), arguments)
    }

    pub fn unary(&mut self, operator: UnaryOperator, operand: Expression, extent: Extent) -> Expression {
        self.check_unsigned(&operand);
        let kind = match (operator, &operand.kind) {
            // The least integer has no positive counterpart.
            (UnaryOperator::Minus, Real(_)) if self.sources.text(operand.span) == "9223372036854775808" => {
                Integer(i64::MIN)
            }
            _ => Unary(operator, Box::new(operand)),
        };
        self.expression(kind, extent)
    }

    pub fn binary(
        &mut self,
        operator: BinaryOperator,
        left: Expression,
        right: Expression,
        extent: Extent,
    ) -> Expression {
        if !operator.is_comparison() {
            self.check_unsigned(&right);
        }
        let kind = match left.kind {
            // The grammar binds a sign to its factor, as Free Pascal does. In the standard it applies to the whole term.
            Unary(sign @ (UnaryOperator::Plus | UnaryOperator::Minus), first)
                if self.findings.is_iso() && matches!(operator, Multiply | Divide | Div | Mod | And) =>
            {
                let span = first.span.to(right.span);
                Unary(sign, Box::new(Expression { kind: Binary(operator, first, Box::new(right)), span }))
            }
            Binary(first, _, ref middle) if self.is_mistaken_chain(first, middle, operator, &right) => {
                self.findings.report(self.chained_comparisons(left.span, middle, right.span));
                ExpressionKind::Error
            }
            ExpressionKind::Error if operator.is_comparison() => ExpressionKind::Error,
            // The lexer has refused these.
            _ if self.findings.is_iso() && matches!(operator, Xor | Shl | Shr | Power) => ExpressionKind::Error,
            _ => Binary(operator, Box::new(left), Box::new(right)),
        };
        self.expression(kind, extent)
    }

    /// Free Pascal reads `a = b = c` as `(a = b) = c`. That is meant only where `c` can be a Boolean.
    fn is_mistaken_chain(
        &self,
        first: BinaryOperator,
        middle: &Expression,
        second: BinaryOperator,
        last: &Expression,
    ) -> bool {
        let is_no_boolean = |operand: &Expression| {
            matches!(operand.kind, Integer(_) | Real(_) | Text(_) | ExpressionKind::Nil)
                || matches!(operand.kind, Binary(Add | Subtract | Multiply | Divide | Div | Mod, ..))
        };
        let joins_a_value = matches!(&middle.kind, Binary(And | Or, left, _) if is_no_boolean(left));
        first.is_comparison()
            && second.is_comparison()
            && (self.findings.is_iso() || !matches!(second, Equal | NotEqual) || is_no_boolean(last) || joins_a_value)
    }

    fn chained_comparisons(&self, left: Span, middle: &Expression, last: Span) -> Diagnostic {
        let quote = |start: u32, end: u32| self.sources.excerpt(Span::new(start, end), 40);
        let error = Diagnostic::error("chained-comparisons", "each of these comparisons needs its own parentheses");
        match logical_operator(middle) {
            Some((operator, before, after)) => {
                let word = operator.spelling();
                let first = quote(left.start, before.end);
                let second = quote(after.start, last.end);
                error
                    .at(
                        left.to(last),
                        format!(
                            "`{word}` binds first, so this has `{}` in the middle",
                            quote(middle.span.start, middle.span.end)
                        ),
                    )
                    .help(format!("write `({first}) {word} ({second})`"))
            }
            None => error.at(left.to(last), "one comparison takes two values, not three").help(format!(
                "write `({}) and ({})`",
                quote(left.start, left.end),
                quote(middle.span.start, last.end)
            )),
        }
    }

    fn check_unsigned(&mut self, operand: &Expression) {
        if let Unary(UnaryOperator::Plus | UnaryOperator::Minus, _) = operand.kind {
            self.extension(Extension::InnerSign, operand.span);
        }
    }

    pub fn constant(&mut self, value: Expression) -> Expression {
        self.check_constant(&value);
        value
    }

    pub(super) fn check_constant(&mut self, value: &Expression) {
        let is_plain =
            |kind: &_| matches!(kind, Integer(_) | Real(_) | ExpressionKind::Name(_) | ExpressionKind::Error);
        match &value.kind {
            Text(_) => {}
            Unary(UnaryOperator::Plus | UnaryOperator::Minus, operand) if is_plain(&operand.kind) => {}
            kind if is_plain(kind) => {}
            _ => self.extension(Extension::ConstantExpression, value.span),
        }
    }
}

/// The `and` or `or` in the middle of two comparisons, with the spans of its operands.
fn logical_operator(expression: &Expression) -> Option<(BinaryOperator, Span, Span)> {
    match &expression.kind {
        Binary(operator @ (And | Or | Xor), left, right) => Some((*operator, left.span, right.span)),
        Binary(_, left, right) => logical_operator(left).or_else(|| logical_operator(right)),
        _ => None,
    }
}
