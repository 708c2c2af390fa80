//! The code of a call, and code_A for its arguments.

use super::Generator;
use crate::pcode::Instruction::*;
use crate::pcode::{Constant, Type};
use crate::sema::typed::{Argument, Call, Callee, Expression, ExpressionKind, RoutineId};
use crate::sema::types::TypeId;

impl Generator<'_> {
    /// A call that is a statement, of a routine or of the machine.
    pub(super) fn code_procedure_call(&mut self, call: &Expression) {
        match &call.kind {
            ExpressionKind::Call(call) => self.code_call(call, TypeId::NOTHING),
            ExpressionKind::Primitive(instruction, operands) => {
                self.by(match instruction {
                    Csp(_) | Csq(_) => equation!(code "p(e₁, …, eₙ)" = "code_R e₁; …; code_R eₙ; csp p"),
                    Dsp => equation!(code "dispose(p)" = "code_R p; ldc i size; dsp"),
                    _ => equation!(code "op(e₁, …, eₙ)" = "code_R e₁; …; code_R eₙ; op"),
                });
                self.primitive(instruction, operands);
            }
            _ => {
                self.by(equation!(code "e" = "code_R e"));
                self.code_r(call);
            }
        }
    }

    pub(super) fn code_call(&mut self, call: &Call, result: TypeId) {
        let is_function = result != TypeId::NOTHING;
        match call.callee {
            Callee::Declared(p) => {
                self.by(match is_function {
                    false => equation!(code "p(e₁, …, eₖ)" = "mst (nd − nd′); code_A e₁; …; code_A eₖ; cup s l"),
                    true => equation!(code_R "f(e₁, …, eₖ)" = "mst (nd − nd′); code_A e₁; …; code_A eₖ; cup s l"),
                });
                let (d, l) = (self.distance_to_declaration(p), self.entry_of(p));
                self.emit(Mst(d));
                let s = self.arguments(&call.arguments);
                self.emit(Cup(s, l));
            }
            Callee::Formal(p) => {
                self.by(match is_function {
                    false => equation!(code "p(e₁, …, eₖ)" = "mstf d ra; code_A e₁; …; code_A eₖ; smp s; cupi d ra"),
                    true => equation!(code_R "f(e₁, …, eₖ)" = "mstf d ra; code_A e₁; …; code_A eₖ; smp s; cupi d ra"),
                });
                let p = &self.source.variables[p.0];
                let (d, ra) = (self.distance_to(p.owner), p.offset);
                self.given(format_args!("ra = {ra} and d = nd − nd′ = {d}, for the formal routine {}", p.name));
                self.emit(Mstf(d, ra));
                let s = self.arguments(&call.arguments);
                self.emit(Smp(s));
                if is_function {
                    self.describe_value(result);
                }
                self.emit(Cupi(d, ra));
            }
        }
        // `retf` leaves the result where the frame began.
        if is_function {
            self.stack.change(1);
        }
    }

    /// nd − nd′, where nd′ is the depth at which the routine is declared.
    fn distance_to_declaration(&mut self, p: RoutineId) -> i64 {
        let p = &self.source.routines[p.0];
        let (nd, declared) = (self.nd(), p.depth - 1);
        self.given(format_args!("ρ({0}) = (l, nd′) = ({0}, {declared})", p.name));
        self.given(format_args!("nd − nd′ = {nd} − {declared} = {}", nd - declared));
        nd - declared
    }

    /// Gives s, the cells that the arguments take.
    fn arguments(&mut self, arguments: &[Argument]) -> i64 {
        let before = self.stack.now;
        arguments.iter().for_each(|argument| self.code_a(argument));
        let s = self.stack.now - before;
        self.given(format_args!("s = {s}, the cells that the arguments take"));
        s
    }

    /// code_A: pushes what the parameter's cells are to hold.
    fn code_a(&mut self, argument: &Argument) {
        self.begin(match argument {
            Argument::Value(e) | Argument::Copy(e, _) => e.span,
            Argument::Reference(x) => x.span,
            Argument::Descriptor(_, span) | Argument::Routine(_, span) => *span,
        });
        match argument {
            Argument::Reference(x) => {
                self.applied_to(|this| this.place_subject(x));
                self.by(equation!(code_A "x, for a var parameter" = "code_L x"));
                self.code_l(x);
            }
            Argument::Value(e) => {
                self.applied_to(|this| this.expression_subject(e));
                self.by(equation!(code_A "e, for a value parameter" = "code_R e"));
                self.code_r(e);
            }
            Argument::Copy(x, g) => {
                self.by(equation!(code_A "x, a structure, for a value parameter" = "code_L x; movs g"));
                self.given(format_args!("g = {g}"));
                self.code_r(x);
                self.describe_value(match &x.kind {
                    ExpressionKind::Address(descriptor) => descriptor.ty,
                    _ => x.ty,
                });
                self.emit(Movs(*g));
            }
            Argument::Descriptor(cells, _) => {
                self.by(equation!(code_A "x, for a conformant array" = "code_L x; dec a g·d; the size; g·d; l₁; u₁; …; lₙ; uₙ; d₂; …; dₙ"));
                self.given(format_args!("a descriptor of 3n + 2 = {} cells", cells.len()));
                cells.iter().for_each(|cell| self.code_r(cell));
            }
            Argument::Routine(Callee::Declared(p), _) => {
                self.by(equation!(code_A "p, a declared routine" = "ldc p l; lda (nd − nd′) 0"));
                let (d, l) = (self.distance_to_declaration(*p), self.entry_of(*p));
                self.emit(Ldc(Constant::Procedure(l)));
                self.emit(Lda(d, 0));
            }
            Argument::Routine(Callee::Formal(p), _) => {
                self.by(equation!(code_A "p, a formal routine" = "lod p d ra; lod a d ra+1"));
                let p = &self.source.variables[p.0];
                let (d, ra) = (self.distance_to(p.owner), p.offset);
                self.given(format_args!("ra = {ra}; d = nd − nd′ = {d}"));
                self.emit(Lod(Type::Procedure, d, ra));
                self.emit(Lod(Type::Address, d, ra + 1));
            }
        }
        self.end();
    }
}
