//! code_R: the scheme for expressions. Their code leaves their value on top of the stack.

use super::Generator;
use super::derivation::Equation;
use crate::pcode::Instruction::{self, *};
use crate::pcode::debug::Subject;
use crate::pcode::{Constant, StandardProcedure, Type};
use crate::sema::typed::{Expression, ExpressionKind, Operator, Value};

impl Generator<'_> {
    pub(super) fn code_r(&mut self, expression: &Expression) {
        let t = self.letter(expression.ty);
        // Three forms need no step of their own.
        match &expression.kind {
            ExpressionKind::Address(x) => return self.code_l(x),
            ExpressionKind::Variable(x) if self.source.types.is_structured(x.ty) => return self.code_l(x),
            ExpressionKind::Convert(e) if self.letter(e.ty) == t => return self.code_r(e),
            _ => self.begin(expression.span),
        }
        self.applied_to(|this| this.expression_subject(expression));
        match &expression.kind {
            ExpressionKind::Constant(c) => {
                self.by(equation!(code_R "c" = "ldc T c"));
                self.emit(Ldc(constant(c, t)));
            }
            ExpressionKind::Address(_) => unreachable!("an address is translated by code_L"),
            ExpressionKind::Variable(x) => {
                self.by(equation!(code_R "x" = "code_L x; ind T"));
                self.code_l(x);
                self.emit(Ind(self.letter(x.ty)));
            }
            ExpressionKind::Negate(e) => {
                self.by(equation!(code_R "-e" = "code_R e; neg N"));
                self.code_r(e);
                self.emit(Neg(t));
            }
            ExpressionKind::Not(e) => {
                self.by(equation!(code_R "not e" = "code_R e; not"));
                self.code_r(e);
                self.emit(Not);
            }
            ExpressionKind::Square(e) => {
                self.by(equation!(code_R "sqr(e)" = "code_R e; dpl N; mul N"));
                self.code_r(e);
                self.emit(Dpl(t));
                self.emit(Mul(t));
            }
            ExpressionKind::Binary(operator, e1, e2) => {
                let (equation, instruction) = binary(*operator, self.letter(e1.ty));
                self.by(equation);
                self.code_r(e1);
                self.code_r(e2);
                self.emit(instruction);
            }
            ExpressionKind::ShortCircuit(Operator::And, e1, e2) => {
                self.by(equation!(code_R "e₁ and e₂" = "code_R e₁; fjp l₁; code_R e₂; ujp l₂; l₁: ldc b false; l₂:"));
                self.given(format_args!("e₂ might fail or have an effect, so it runs only if e₁ is true"));
                self.choose(e1, |this| this.code_r(e2), |this| this.emit(Ldc(Constant::Boolean(false))));
            }
            ExpressionKind::ShortCircuit(_, e1, e2) => {
                self.by(equation!(code_R "e₁ or e₂" = "code_R e₁; fjp l₁; ldc b true; ujp l₂; l₁: code_R e₂; l₂:"));
                self.given(format_args!("e₂ might fail or have an effect, so it runs only if e₁ is false"));
                self.choose(e1, |this| this.emit(Ldc(Constant::Boolean(true))), |this| this.code_r(e2));
            }
            ExpressionKind::Convert(e) => {
                self.by(equation!(code_R "e, converted to T₂" = "code_R e; conv T₁ T₂"));
                self.code_r(e);
                self.emit(Conv(self.letter(e.ty), t));
            }
            ExpressionKind::Check(e, range, subject) => {
                self.by(match t {
                    Type::Set => equation!(code_R "e, checked against l..u" = "code_R e; chs l u"),
                    _ => equation!(code_R "e, checked against l..u" = "code_R e; chk l u"),
                });
                self.code_r(e);
                self.describe_check(*subject, range.ty);
                self.emit(if t == Type::Set { Chs(range.low, range.high) } else { Chk(range.low, range.high) });
            }
            ExpressionKind::Routine(p) => {
                self.by(equation!(code_R "@p" = "ldc p l"));
                let l = self.entry_of(*p);
                self.emit(Ldc(Constant::Procedure(l)));
            }
            ExpressionKind::Call(call) => self.code_call(call, expression.ty),
            ExpressionKind::Primitive(instruction, operands) => {
                self.by(match instruction {
                    Mod => equation!(code_R "e₁ mod e₂" = "code_R e₁; code_R e₂; mod"),
                    Rem => equation!(code_R "e₁ mod e₂" = "code_R e₁; code_R e₂; rem"),
                    Inn => equation!(code_R "e₁ in e₂" = "code_R e₁; code_R e₂; inn"),
                    Inc(Type::Address, _) => equation!(code_R "a + q" = "code_R a; inc a q"),
                    Dec(Type::Address, _) => equation!(code_R "a − g·d" = "code_L a; dec a g·d"),
                    Inc(..) => equation!(code_R "succ(e)" = "code_R e; inc T 1"),
                    Dec(..) => equation!(code_R "pred(e)" = "code_R e; dec T 1"),
                    Lfa(_) => equation!(code_L "file" = "lfa file"),
                    Lca(_) => equation!(code_L "'text'" = "lca 'text'"),
                    Csp(_) | Csq(_) => equation!(code_R "f(e₁, …, eₙ)" = "code_R e₁; …; code_R eₙ; csp f"),
                    _ => equation!(code_R "op(e₁, …, eₙ)" = "code_R e₁; …; code_R eₙ; op"),
                });
                self.primitive(instruction, operands);
            }
            ExpressionKind::After(statements, e) => {
                self.by(equation!(code_R "e, prepared by st" = "code st; code_R e"));
                statements.iter().for_each(|st| self.code(st));
                self.code_r(e);
            }
        }
        self.end();
    }

    pub(super) fn primitive(&mut self, instruction: &Instruction, operands: &[Expression]) {
        if let Csp(p) | Csq(p) = instruction {
            self.given(format_args!("{}: {}", p.signature().name, p.signature().meaning));
        }
        operands.iter().for_each(|e| self.code_r(e));
        if let (Csp(StandardProcedure::NoCase), [selector]) = (instruction, operands) {
            self.describe_check(Subject::Value, selector.ty);
        }
        self.emit(instruction.clone());
    }

    /// `code_R e; fjp l₁;` one value; `ujp l₂; l₁:` the other; `l₂:`
    fn choose(&mut self, e: &Expression, if_true: impl FnOnce(&mut Self), if_false: impl FnOnce(&mut Self)) {
        let (l1, l2) = (self.new_label(), self.new_label());
        self.code_r(e);
        self.emit(Fjp(l1));
        if_true(self);
        self.emit(Ujp(l2));
        // Only one of the two values is ever pushed.
        self.stack.change(-1);
        self.place(l1);
        if_false(self);
        self.place(l2);
    }
}

pub(super) fn binary(operator: Operator, t: Type) -> (&'static Equation, Instruction) {
    match operator {
        Operator::Add => (equation!(code_R "e₁ + e₂" = "code_R e₁; code_R e₂; add N"), Add(t)),
        Operator::Subtract => (equation!(code_R "e₁ - e₂" = "code_R e₁; code_R e₂; sub N"), Sub(t)),
        Operator::Multiply => (equation!(code_R "e₁ * e₂" = "code_R e₁; code_R e₂; mul N"), Mul(t)),
        Operator::Divide if t == Type::Real => (equation!(code_R "e₁ / e₂" = "code_R e₁; code_R e₂; div r"), Div(t)),
        Operator::Divide => (equation!(code_R "e₁ div e₂" = "code_R e₁; code_R e₂; div i"), Div(t)),
        Operator::And => (equation!(code_R "e₁ and e₂" = "code_R e₁; code_R e₂; and"), And),
        Operator::Or => (equation!(code_R "e₁ or e₂" = "code_R e₁; code_R e₂; or"), Or),
        Operator::Equal => (equation!(code_R "e₁ = e₂" = "code_R e₁; code_R e₂; equ T"), Equ(t)),
        Operator::NotEqual => (equation!(code_R "e₁ ≠ e₂" = "code_R e₁; code_R e₂; neq T"), Neq(t)),
        Operator::Less => (equation!(code_R "e₁ < e₂" = "code_R e₁; code_R e₂; les T"), Les(t)),
        Operator::LessOrEqual => (equation!(code_R "e₁ ≤ e₂" = "code_R e₁; code_R e₂; leq T"), Leq(t)),
        Operator::Greater => (equation!(code_R "e₁ > e₂" = "code_R e₁; code_R e₂; grt T"), Grt(t)),
        Operator::GreaterOrEqual => (equation!(code_R "e₁ ≥ e₂" = "code_R e₁; code_R e₂; geq T"), Geq(t)),
    }
}

pub(super) fn constant(value: &Value, t: Type) -> Constant {
    match (value, t) {
        (&Value::Ordinal(n), Type::Boolean) => Constant::Boolean(n != 0),
        (&Value::Ordinal(n), Type::Character) => Constant::Character(n as u8),
        (&Value::Ordinal(n), _) => Constant::Integer(n),
        (&Value::Real(x), _) => Constant::Real(x),
        (Value::Text(text), _) => Constant::Vector(text.clone()),
        (Value::Set(set), _) => Constant::Set(set.clone()),
        (Value::Nil, _) => Constant::Address(0),
    }
}
