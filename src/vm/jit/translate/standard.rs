//! Standard procedures. The hot and simple ones are compiled; the interpreter is called for the rest.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, Type, Value};

use super::Translator;
use super::values::Int;
use crate::pcode::StandardProcedure as P;
use crate::source::Standard;
use crate::vm::decode::{Op, Relation};
use crate::vm::jit::native;
use crate::vm::jit::range::Range;

/// Whether a standard procedure needs no call.
pub fn is_compiled(procedure: P) -> bool {
    matches!(procedure, P::Sqrt | P::StringOf | P::NoCase | P::Halt | P::Fail)
}

impl Translator<'_> {
    pub(super) fn standard_procedure(&mut self, procedure: P) {
        let is_iso = self.env.machine.program.standard == Standard::Iso;
        match procedure {
            // A wrong argument gives an infinity or a NaN, which the check of the result finds.
            P::Sqrt => {
                let x = self.pop_contagious();
                let root = self.builder.ins().sqrt(x);
                self.push_unchecked(root);
            }
            P::Sin => self.real_function(native::sin),
            P::Cos => self.real_function(native::cos),
            P::Arctan => self.real_function(native::atan),
            P::Exp => self.real_function(native::exp),
            P::Ln => self.real_function(native::ln),
            P::Round => {
                self.real_function(if is_iso { native::round } else { native::round_ties_even });
                self.truncate();
            }
            P::StringOf => {
                let strings = Int::constant(self.env.machine.single_characters());
                self.unary(|t, character| {
                    let code = t.low_byte(character);
                    t.index(strings, code, 2)
                });
            }
            P::CompareCharacters => {
                let (count, right, left) = (self.pop_int(), self.pop_int(), self.pop_int());
                self.compare_cells([left, count, right, count]);
            }
            P::Compare => {
                let (right, left) = (self.pop_int(), self.pop_int());
                let (left_length, right_length) = (self.length(left), self.length(right));
                if self.is_empty_constant(right) {
                    let order = self.compare(Relation::Neq, left_length, Int::constant(0));
                    return self.push(order);
                }
                self.compare_cells([left.plus(1), left_length, right.plus(1), right_length]);
            }
            _ => self.interpret(),
        }
    }

    fn is_empty_constant(&self, string: Int) -> bool {
        let machine = self.env.machine;
        let is_empty = |address| address >= machine.single_characters() && machine.store.get(address) == Ok(0);
        self.env.survey.is_pascal && string.as_constant().is_some_and(is_empty)
    }

    fn real_function(&mut self, function: extern "C" fn(f64) -> f64) {
        let x = self.pop_real();
        let result = self.call_address(function as *const (), F64, &[x]);
        self.push_unchecked(result);
    }

    fn compare_cells(&mut self, runs: [Int; 4]) {
        let order = self.call_rust(native::compare as *const (), &runs).into();
        self.require(order, Range::new(-1, 1));
        self.push(order);
    }

    /// Has the interpreter run the instruction at PC, on operands in the store.
    pub(super) fn interpret(&mut self) {
        let (popped, pushed) = self.env.machine.program.code[self.pc].stack_effect();
        let first = self.state.depth - popped;
        self.spill_operands(|position| position >= first);
        self.need_checkpoint();

        let (op, base) = (self.op(self.pc), self.state.base);
        let (sp, ep) = (base.plus(self.state.depth - 1), base.plus(self.state.ep.unwrap_or(-1)));
        let copy = if let Op::Csp(procedure) = op { native::standard_for(procedure) } else { None };
        let status = match copy {
            Some(function) => self.call_rust(function, &[sp, ep]),
            None => self
                .call_rust(native::interpret as *const (), &[sp, ep, self.own_frame(), Int::constant(self.pc as i64)]),
        };
        // The failure is kept, so the instruction is not tried again. It may have consumed input.
        self.leave_when(IntCC::Equal, status.into(), Int::constant(native::HAS_FAILED));
        self.effect();
        self.state.depth = first + pushed;
        if matches!(op, Op::Movd(_) | Op::Ald(..)) {
            self.state.base = self.shared(&self.env.shared.base);
        }
        self.leave_after_if(status);
    }

    /// Calls one of the functions of `native` that take the run and integers.
    pub(super) fn call_rust(&mut self, function: *const (), arguments: &[Int]) -> Value {
        let run = self.shared(&self.env.shared.run);
        let arguments: Vec<Value> = [run].iter().chain(arguments).map(|&argument| self.value(argument)).collect();
        self.call_address(function, I64, &arguments)
    }

    /// Calls a function whose parameters and result are all of one type.
    fn call_address(&mut self, function: *const (), ty: Type, arguments: &[Value]) -> Value {
        let mut signature = Signature::new(self.env.target.default_call_conv);
        signature.params = vec![AbiParam::new(ty); arguments.len()];
        signature.returns = vec![AbiParam::new(ty)];
        let signature = self.builder.import_signature(signature);
        let function = self.value(Int::constant(function.expose_provenance() as i64));
        let call = self.builder.ins().call_indirect(signature, function, arguments);
        self.builder.inst_results(call)[0]
    }
}
