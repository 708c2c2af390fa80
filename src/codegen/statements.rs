//! code: the scheme for statements. Their code leaves the stack as it found it.

use super::Generator;
use crate::pcode::Instruction::{self, *};
use crate::pcode::{Constant, Label, Type};
use crate::sema::typed::{Case, CaseRange, Direction, Expression, For, Statement, StatementKind};
use crate::sema::types::{Kind, TypeId};

impl Generator<'_> {
    pub(super) fn code(&mut self, statement: &Statement) {
        let depth = self.stack.now;
        self.begin_statement(statement);
        match &statement.kind {
            StatementKind::Assign(x, y) if self.source.types.is_structured(x.ty) => {
                self.by(equation!(code "x := y" = "code_L x; code_L y; mov g"));
                let g = self.source.types[x.ty].size;
                self.given(format_args!("g = {g}"));
                self.code_l(x);
                self.code_r(y);
                self.describe_value(x.ty);
                self.emit(Mov(g));
            }
            StatementKind::Assign(x, e) => {
                self.by(equation!(code "x := e" = "code_L x; code_R e; sto T"));
                self.code_l(x);
                self.code_r(e);
                self.emit(Sto(self.letter(x.ty)));
            }
            StatementKind::Evaluate(call) if call.ty == TypeId::NOTHING => self.code_procedure_call(call),
            StatementKind::Evaluate(e) => {
                self.by(equation!(code "e" = "code_R e; pop"));
                self.code_r(e);
                while self.stack.now > depth {
                    self.emit(Pop);
                }
            }
            StatementKind::New(p, size) => {
                self.by(equation!(code "new(p)" = "code_L p; ldc i size; new"));
                self.given(format_args!("size = {size}"));
                self.code_l(p);
                self.emit(Ldc(Constant::Integer(*size)));
                if let Kind::Pointer(Some(target)) = *self.source.types.kind(p.ty) {
                    self.describe_value(target);
                }
                self.emit(New);
            }
            StatementKind::Sequence(statements) => {
                self.by(equation!(code "st₁; …; stₙ" = "code st₁; …; code stₙ"));
                if statement.is_written && !statements.is_empty() && statements.iter().all(|st| !st.is_written) {
                    self.given(format_args!("the statement stands for the simpler ones below"));
                }
                statements.iter().for_each(|st| self.code(st));
            }
            StatementKind::If(e, st, None) => {
                self.by(equation!(code "if e then st" = "code_R e; fjp l; code st; l:"));
                let l = self.new_label();
                self.code_r(e);
                self.emit(Fjp(l));
                self.code(st);
                self.place(l);
            }
            StatementKind::If(e, st1, Some(st2)) => {
                self.by(
                    equation!(code "if e then st₁ else st₂" = "code_R e; fjp l₁; code st₁; ujp l₂; l₁: code st₂; l₂:"),
                );
                let (l1, l2) = (self.new_label(), self.new_label());
                self.code_r(e);
                self.emit(Fjp(l1));
                self.code(st1);
                self.emit(Ujp(l2));
                self.place(l1);
                self.code(st2);
                self.place(l2);
            }
            StatementKind::While(e, st) => {
                self.by(equation!(code "while e do st" = "l₁: code_R e; fjp l₂; code st; ujp l₁; l₂:"));
                let (l1, l2) = (self.new_label(), self.new_label());
                self.place(l1);
                self.code_r(e);
                self.emit(Fjp(l2));
                self.code(st);
                self.emit(Ujp(l1));
                self.place(l2);
            }
            StatementKind::Repeat(statements, e) => {
                self.by(equation!(code "repeat st until e" = "l: code st; code_R e; fjp l"));
                let l = self.new_label();
                self.place(l);
                statements.iter().for_each(|st| self.code(st));
                self.stop_at(e.span);
                self.code_r(e);
                self.emit_for(e.span, Fjp(l));
            }
            StatementKind::For(parts) => self.code_for(parts),
            StatementKind::Case(case) => self.code_case(case),
            StatementKind::With(addresses, st) => {
                self.by(match addresses[..] {
                    [] => equation!(code "with x do st" = "code st"),
                    _ => equation!(code "with r do st" = "code (t := the address of r); code st"),
                });
                addresses.iter().for_each(|address| self.code(address));
                self.code(st);
            }
            StatementKind::Goto(label) if self.source.label_owners[label.0] == self.routine => {
                self.by(equation!(code "goto l" = "ujp l"));
                let l = self.label_of(*label);
                self.emit(Ujp(l));
            }
            StatementKind::Goto(label) => {
                self.by(equation!(code "goto l" = "gto (nd − nd′) k l"));
                let owner = self.source.label_owners[label.0];
                let (d, l) = (self.distance_to(owner), self.label_of(*label));
                let name = &self.source.routines[owner.0].name;
                self.given(format_args!("nd − nd′ = {d}; k is that of the `sep` in {name}"));
                let address = self.here();
                self.jumps_out[owner.0].push(address);
                self.emit(Gto(d, 0, l));
            }
            StatementKind::Label(label) => {
                self.by(equation!(code "l:" = "l:"));
                let l = self.label_of(*label);
                self.place(l);
            }
        }
        debug_assert_eq!(self.stack.now, depth, "a statement must leave the stack as it found it");
        self.end();
    }

    fn begin_statement(&mut self, statement: &Statement) {
        self.begin(statement.span);
        self.applied_to(|this| this.statement_subject(statement));
        if let Some(step) = self.recorder.current() {
            step.is_statement = statement.is_written;
        }
        if statement.is_written {
            self.stop_at(statement.span);
        }
    }

    /// The test comes after the body, so that v never steps past the limit, which may be its type's last value.
    fn code_for(&mut self, parts: &For) {
        self.by(match parts.direction {
            Direction::Up => equation!(code "for v := e₁ to e₂ do st" = "code (t₁ := e₁); code (t₂ := e₂); code_R (t₁ ≤ t₂); fjp l₂; code (v := t₁); l₁: code st; code_R (v < t₂); fjp l₂; code (v := succ(v)); ujp l₁; l₂:"),
            Direction::Down => equation!(code "for v := e₁ downto e₂ do st" = "code (t₁ := e₁); code (t₂ := e₂); code_R (t₁ ≥ t₂); fjp l₂; code (v := t₁); l₁: code st; code_R (v > t₂); fjp l₂; code (v := pred(v)); ujp l₁; l₂:"),
        });
        self.given(format_args!("t₁ = ⟨for start⟩ and t₂ = ⟨for limit⟩, two temporaries in the frame"));
        let (l1, l2) = (self.new_label(), self.new_label());
        parts.limits.iter().for_each(|limit| self.code(limit));
        self.code_r(&parts.is_entered);
        self.emit(Fjp(l2));
        self.code(&parts.start);
        self.place(l1);
        let stops = self.target.debug.statements.len();
        self.code(&parts.body);
        // After a body that has lines of its own, the debugger comes back to the heading.
        if self.target.debug.statements.len() > stops {
            self.stop_at(parts.is_unfinished.span);
        }
        self.code_r(&parts.is_unfinished);
        self.emit(Fjp(l2));
        self.code(&parts.step);
        self.emit(Ujp(l1));
        self.place(l2);
    }

    fn code_case(&mut self, case: &Case) {
        let arms: Vec<Label> = case.arms.iter().map(|_| self.new_label()).collect();
        let end = self.new_label();
        let otherwise = if case.otherwise.is_some() { self.new_label() } else { end };
        self.code(&case.save);
        match table_bounds(&case.choices) {
            Some((low, high)) => {
                self.by(equation!(code "case e of c₁: st₁; … end" = "code (t := e); leave unless low ≤ t ≤ high; code_R t; dec i low; ixj l; l: ujp l₁; …; l₁: code st₁; ujp end; …; end:"));
                self.given(format_args!("the labels are dense: low = {low}, high = {high}"));
                self.jump_unless(&case.selector, Geq(Type::Integer), low, otherwise);
                self.jump_unless(&case.selector, Leq(Type::Integer), high, otherwise);
                let table = self.new_label();
                self.code_r(&case.selector);
                self.emit(Dec(Type::Integer, low));
                self.emit(Ixj(table));
                self.place(table);
                for value in low..=high {
                    let next = case.choices[case.choices.partition_point(|choice| choice.high < value)];
                    self.emit(Ujp(if next.low <= value { arms[next.arm] } else { otherwise }));
                }
            }
            None => {
                self.by(equation!(code "case e of c₁: st₁; … end" = "code (t := e); code_R (t ≠ c₁); fjp l₁; …; ujp end; l₁: code st₁; ujp end; …; end:"));
                self.given(format_args!("the labels are sparse"));
                for &CaseRange { low, high, arm } in &case.choices {
                    if low == high {
                        self.jump_unless(&case.selector, Neq(Type::Integer), low, arms[arm]);
                    } else {
                        // The ranges rise, so a value below this one matches none that follows.
                        self.jump_unless(&case.selector, Geq(Type::Integer), low, otherwise);
                        self.jump_unless(&case.selector, Grt(Type::Integer), high, arms[arm]);
                    }
                }
                self.emit(Ujp(otherwise));
            }
        }
        for (&l, st) in arms.iter().zip(&case.arms) {
            self.place(l);
            self.code(st);
            self.emit(Ujp(end));
        }
        if let Some(st) = &case.otherwise {
            self.place(otherwise);
            self.code(st);
        }
        self.place(end);
    }

    fn jump_unless(&mut self, t: &Expression, comparison: Instruction, c: i64, l: Label) {
        self.code_r(t);
        self.emit(Ldc(Constant::Integer(c)));
        self.emit(comparison);
        self.emit(Fjp(l));
    }
}

/// The first and the last label, if the labels lie close enough together for a table of jumps.
fn table_bounds(choices: &[CaseRange]) -> Option<(i64, i64)> {
    let (low, high) = (choices.first()?.low, choices.last()?.high);
    let entries = high.checked_sub(low)?.checked_add(1)?;
    let labels = choices.len() as i64;
    let is_dense = entries <= 4 * labels;
    let saves_many_tests = labels >= 8 && entries <= 256;
    (is_dense || saves_many_tests).then_some((low, high))
}
