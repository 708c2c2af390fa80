//! code_L and its helpers: the schemes whose code leaves the address of a variable on top of the stack.

use super::Generator;
use crate::pcode::Instruction::*;
use crate::pcode::debug::Subject;
use crate::pcode::{Constant, StandardProcedure, Type};
use crate::sema::typed::{Base, Index, Place, Range, RoutineId, Selector, SelectorKind, VariableId, strides};

impl Generator<'_> {
    pub(super) fn code_l(&mut self, place: &Place) {
        // With no selector to apply, the code for the address is all there is.
        if let Base::At(address) = &place.base
            && place.selectors.is_empty()
        {
            return self.code_r(address);
        }
        self.begin(place.span);
        self.applied_to(|this| this.place_subject(place));
        match place.base {
            Base::Variable(x, _) => self.address_of(x, place.selectors.first().map(|selector| &selector.kind)),
            Base::At(ref address) => {
                self.by(equation!(code_L "e r" = "code_R e; code_M r"));
                self.code_r(address);
            }
        }
        place.selectors.iter().for_each(|selector| self.code_m(selector));
        self.end();
    }

    /// The first instruction of code_L (x r), where r begins with the selector `first`.
    fn address_of(&mut self, x: VariableId, first: Option<&SelectorKind>) {
        let name = self.name_of(x);
        let x = &self.source.variables[x.0];
        let (ra, d) = (x.offset, self.distance_to(x.owner));
        let is_dynamic = matches!(first, Some(SelectorKind::DynamicIndex { .. }));
        if self.routine == RoutineId::MAIN && !self.declares_procedures {
            self.by(match first {
                None => equation!(code_L "x" = "ldc a ρ(x)"),
                Some(_) => equation!(code_L "x r" = "ldc a ρ(x); code_M r"),
            });
            self.given(format_args!("ρ({name}) = {ra}"));
            return self.emit(Ldc(Constant::Address(ra)));
        }
        self.by(match (x.is_reference, first) {
            _ if is_dynamic => equation!(code_Ld "x r" = "lda d ra; code_M r"),
            (false, None) => equation!(code_L "x" = "lda d ra"),
            (false, Some(_)) => equation!(code_L "x r" = "lda d ra; code_M r"),
            (true, None) => equation!(code_L "x" = "lod a d ra"),
            (true, Some(_)) => equation!(code_L "x r" = "lod a d ra; code_M r"),
        });
        let nd = self.nd();
        self.given(format_args!("ρ({name}) = (ra, nd′) = ({ra}, {})", nd - d));
        self.given(format_args!("d = nd − nd′ = {nd} − {} = {d}", nd - d));
        if x.is_reference {
            self.given(format_args!("{name} is passed by reference, so its cell holds an address"));
        }
        self.emit(if x.is_reference { Lod(Type::Address, d, ra) } else { Lda(d, ra) });
    }

    /// code_M: turns the address on top into that of a component.
    fn code_m(&mut self, selector: &Selector) {
        self.begin(selector.span);
        self.applied_to(|this| this.selector_subject(selector));
        match &selector.kind {
            SelectorKind::Field { name, offset, .. } => {
                self.by(equation!(code_M ".f" = "inc a ρ(f)"));
                self.given(format_args!("ρ({name}) = {offset}"));
                self.emit(Inc(Type::Address, *offset));
            }
            SelectorKind::Follow { is_checked: false } => {
                self.by(equation!(code_M "^" = "ind a"));
                self.emit(Ind(Type::Address));
            }
            SelectorKind::Follow { is_checked: true } => {
                self.by(equation!(code_M "^" = "ind a; chn"));
                self.emit(Ind(Type::Address));
                self.emit(Chn);
            }
            SelectorKind::Index { indexes, g } => self.code_i(indexes, *g),
            SelectorKind::DynamicIndex { indexes, g } => self.code_id(indexes, *g),
            SelectorKind::Element { index, g, takes_own_copy } => self.code_element(index, *g, *takes_own_copy),
            SelectorKind::Apply(instruction) => {
                self.by(match instruction {
                    Csp(_) => equation!(code_M "^" = "csp buf"),
                    _ => equation!(code_M "r" = "the bookkeeping of --checks all"),
                });
                if let Chv(part, _) = instruction {
                    self.describe_check(Subject::Value, self.source.tag_types[part.0 as usize]);
                }
                self.emit(instruction.clone());
            }
        }
        self.end();
    }

    /// code_I: indexes an array whose bounds the compiler knows.
    fn code_i(&mut self, indexes: &[Index], g: i64) {
        self.by(match indexes[0].is_checked {
            true => equation!(code_I "[i₁, …, iₙ]" = "code_R i₁; chk l₁ u₁; ixa g·d⁽¹⁾; …; code_R iₙ; chk lₙ uₙ; ixa g; dec a g·d"),
            false => equation!(code_I "[i₁, …, iₙ]" = "code_R i₁; ixa g·d⁽¹⁾; …; code_R iₙ; ixa g; dec a g·d"),
        });
        let ranges: Vec<Range> = indexes.iter().map(|index| index.range).collect();
        let (strides, d) = strides(&ranges);
        for (index, &stride) in indexes.iter().zip(&strides) {
            self.code_r(&index.value);
            if index.is_checked {
                self.describe_check(Subject::Index, index.range.ty);
                self.emit_for(index.value.span, Chk(index.range.low, index.range.high));
            }
            self.emit(Ixa(g.wrapping_mul(stride)));
        }
        self.emit(Dec(Type::Address, g.wrapping_mul(d)));
        self.explain_strides(&ranges, g);
    }

    /// code_Id: indexes through the descriptor whose address is on top, by Horner's rule.
    fn code_id(&mut self, indexes: &[Index], g: i64) {
        self.by(match indexes[0].is_checked {
            true => equation!(code_Id "[i₁, …, iₙ]" = "dpl a; ind a; ldc i 0; code_R i₁; chd 1; add i; ldd 2n+3; mul i; …; code_R iₙ; chd n; add i; ixa g; sli a"),
            false => equation!(code_Id "[i₁, …, iₙ]" = "dpl a; ind a; ldc i 0; code_R i₁; add i; ldd 2n+3; mul i; …; code_R iₙ; add i; ixa g; sli a"),
        });
        let n = indexes.len() as i64;
        self.given(format_args!("n = {n}; g = {g}"));
        for j in 1..n {
            let (past_bounds, cell, next) = (j + 2, 2 * n + 2 + j, j + 1);
            self.given(format_args!(
                "2n + {past_bounds} = {cell}: the descriptor's cell with the extent of index {next}"
            ));
        }
        self.emit(Dpl(Type::Address));
        self.emit(Ind(Type::Address));
        self.emit(Ldc(Constant::Integer(0)));
        for (j, index) in (1..).zip(indexes) {
            self.code_r(&index.value);
            if index.is_checked {
                self.describe_check(Subject::Index, index.range.ty);
                self.emit_for(index.value.span, Chd(j));
            }
            self.emit(Add(Type::Integer));
            if j < n {
                self.emit(Ldd(2 * n + 2 + j));
                self.emit(Mul(Type::Integer));
            }
        }
        self.emit(Ixa(g));
        self.emit(Sli(Type::Address));
    }

    /// Indexes a string or a growable array, whose elements follow the cell that holds their number.
    fn code_element(&mut self, index: &Index, g: i64, takes_own_copy: bool) {
        self.by(match (index.range.low, takes_own_copy) {
            (0, _) => equation!(code_M "[i]" = "ind v; code_R i; chl 0; ixa g; inc a 1"),
            (_, false) => equation!(code_M "[i]" = "ind v; code_R i; chl 1; ixa 1"),
            (_, true) => equation!(code_M "[i]" = "csp own; code_R i; chl 1; ixa 1"),
        });
        self.emit(if takes_own_copy { Csp(StandardProcedure::Own) } else { Ind(Type::Vector) });
        self.code_r(&index.value);
        if index.is_checked {
            self.describe_check(Subject::Index, index.range.ty);
            self.emit_for(index.value.span, Chl(index.range.low));
        }
        self.emit(Ixa(g));
        if index.range.low == 0 {
            self.emit(Inc(Type::Address, 1));
        }
    }
}
