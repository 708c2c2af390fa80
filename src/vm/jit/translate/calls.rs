//! Frames, calls and returns.
//!
//! A call is a native call. Its parameters and its result pass through the store, but the dynamic link, the
//! saved EP and the return address are written only if the code leaves. A small routine is not called at all:
//! it is translated in place, and its frame is just more operands.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{ExtFuncData, ExternalName, InstBuilder, MemFlagsData, Value};

use super::flow::Activation;
use super::values::{Home, Int, Item};
use super::{INLINED_CELLS, INLINED_INSTRUCTIONS, Translator, reach, signature};
use crate::pcode::{FRAME_HEADER, frame};
use crate::vm::decode::Op;
use crate::vm::jit::native;
use crate::vm::jit::range::Range;
use crate::vm::jit::survey::{Cell, LARGEST_PIECEWISE, MAIN, RoutineId};

/// The longest routine that is inlined, in instructions, and the most that are inlined within each other.
const LONGEST_INLINED: usize = 250;
const DEEPEST_INLINED: usize = 3;

/// A frame with more variables than this is cleared by a call.
const MOST_CLEARED_IN_PLACE: i64 = 32;

impl Translator<'_> {
    /// The checks at the entrance of a region. They show that all its frames and operands lie in the store.
    pub(super) fn enter(&mut self) -> Option<()> {
        let routine = self.routine(self.region.routine);
        let (sep, reserved) = routine.sep?;
        let size = self.env.machine.store.size();
        let static_end = self.mp.plus(routine.frame_size.max(FRAME_HEADER + routine.parameter_cells));
        self.state.base = match self.region.is_called {
            true => self.mp.plus(FRAME_HEADER + routine.parameter_cells),
            false if routine.has_dynamic_part => self.shared(&self.env.shared.base),
            false => self.mp.plus(routine.frame_size),
        };
        self.state.ep = (self.pc > sep).then_some(reserved - 1);
        self.need_checkpoint();
        if self.region.is_called {
            self.check_room(static_end);
            if routine.frame_size < FRAME_HEADER + routine.parameter_cells {
                return None;
            }
        } else {
            self.check_room(self.state.base);
        }
        if let Some(mp) = self.mp.value {
            self.knowledge.ranges[mp] = Range::new(0, (size - routine.frame_size - reach(routine)).max(0));
        }
        if routine.makes_calls {
            let (pointer, limit) =
                (self.builder.ins().get_stack_pointer(I64), self.shared(&self.env.shared.stack_limit));
            self.leave_when(IntCC::UnsignedLessThan, pointer.into(), limit);
        }
        self.check_steps();
        Some(())
    }

    /// Leaves unless all that the region may put above `base` stays below NP.
    fn check_room(&mut self, base: Int) {
        let np = self.shared(&self.env.shared.np);
        self.leave_when(IntCC::SignedGreaterThanOrEqual, base.plus(reach(self.routine(self.region.routine))), np);
    }

    /// `ssp`
    pub(super) fn make_frame(&mut self, cells: i64) {
        let zero = Item::Int(Int::constant(0));
        if let Some(frame) = self.activation.position {
            return (self.state.depth..frame + cells).for_each(|_| self.push(zero));
        }
        let (variables, count) = (self.state.base, cells - self.state.base.offset);
        if count <= MOST_CLEARED_IN_PLACE {
            self.write_checked(variables, &vec![zero; count as usize]);
        } else {
            self.call_rust(native::clear as *const (), &[variables, Int::constant(count)]);
        }
        self.effect();
        self.state.base = self.mp.plus(cells);
    }

    /// `sep`. That there is room was checked at the entrance.
    pub(super) fn reserve_operands(&mut self, cells: i64) {
        let ep = self.state.depth - 1 + cells;
        self.state.ep = Some(ep);
        if self.env.machine.counts_steps {
            let (highest, ep) = (self.shared(&self.env.shared.highest_ep), self.state.base.plus(ep));
            let (highest, ep) = (self.value(highest), self.value(ep));
            let highest = self.builder.ins().smax(highest, ep);
            self.set_shared(&self.env.shared.highest_ep, highest.into());
        }
    }

    /// `movd` and `ald`, which move the base of the operands. `interpret` sees to it that there is still room.
    pub(super) fn make_dynamic_array(&mut self) -> Option<()> {
        if self.has_other_paths() {
            return None;
        }
        self.interpret();
        Some(())
    }

    /// `mst` and `mstf`
    pub(super) fn mark_stack(&mut self, static_link: Int) -> Option<()> {
        let (mp, ep) = (self.own_frame(), self.state.base.plus(self.state.ep?));
        self.push_items(&[Int::constant(0), static_link, mp, ep, Int::constant(0)].map(Item::Int));
        Some(())
    }

    /// `cup`. It says whether the routine can return.
    pub(super) fn call(&mut self, entry: usize) -> Option<bool> {
        let callee = self.env.survey.routine_starting_at(entry)?;
        let routine = self.routine(callee);
        let frame = self.state.depth - FRAME_HEADER - routine.parameter_cells;
        if self.should_inline(callee, frame) {
            return self.inline(callee, frame);
        }
        let code = if self.region.is_called && callee == self.region.routine {
            None
        } else {
            let slot = &self.env.entries[entry][0];
            let code = self.shared(slot);
            if slot.get() == 0 {
                self.leave_when(IntCC::Equal, code, Int::constant(0));
            }
            code.value
        };
        self.count(1);
        self.call_compiled(code, frame, routine.is_function, routine.parent != Some(MAIN));
        Some(true)
    }

    /// `smp` and the `cupi` after it.
    pub(super) fn call_formal(&mut self, parameter_cells: i64) -> Option<()> {
        let Op::Cupi(p, q) = self.op(self.pc + 1) else { return None };
        let (program, entries) = (self.env.machine.program, self.env.entries);
        let is_function = self.env.survey.formal_call_has_result(program, self.pc + 1);
        let formal = self.frame(p)?.plus(q);
        let entry = self.read_int(formal);
        self.require(entry, Range::new(1, entries.len() as i64 - 1));
        let entry = self.value(entry);
        let offset = self.builder.ins().imul_imm_s(entry, size_of_val(&entries[0]) as i64);
        let slot = self.builder.ins().iadd_imm_s(offset, entries.as_ptr().expose_provenance() as i64);
        let [code, found] = [0, 8].map(|offset| self.builder.ins().load(I64, MemFlagsData::trusted(), slot, offset));
        // A routine that is not compiled has the signature 0.
        self.leave_when(IntCC::NotEqual, found.into(), Int::constant(signature(parameter_cells, is_function)));
        self.count(2);
        self.pc += 1;
        self.call_compiled(Some(code), self.state.depth - FRAME_HEADER - parameter_cells, is_function, true);
        Some(())
    }

    fn set_return_address(&mut self, frame: i64) {
        let address = Int::constant(self.pc as i64 + 1);
        self.state.known.insert(Home::Operand(frame + frame::RETURN_ADDRESS), address.into());
    }

    /// Calls `code`, or else the region itself, with the frame at a position among the operands.
    fn call_compiled(&mut self, code: Option<Value>, frame: i64, is_function: bool, needs_static_link: bool) {
        self.set_return_address(frame);
        self.commit_steps();
        self.spill_operands(|position| match position - frame {
            frame::RESULT => is_function,
            frame::STATIC_LINK => needs_static_link,
            offset => offset >= FRAME_HEADER,
        });
        let variables = &self.env.survey.variables;
        self.forget_variables(|_, home, _| matches!(home, Home::Variable(cell) if variables.calls_may_change(cell)));

        let arguments = [self.store, self.value(self.state.base.plus(frame))];
        let signature = self.builder.import_signature(self.builder.func.signature.clone());
        let call = match (code, self.builder.func.name.get_user().cloned()) {
            (Some(code), _) => self.builder.ins().call_indirect(signature, code, &arguments),
            (None, name) => {
                let name = self.builder.func.declare_imported_user_function(name.expect("`begin` names each function"));
                let name = ExternalName::user(name);
                let itself =
                    self.builder.import_function(ExtFuncData { name, signature, colocated: true, patchable: false });
                self.builder.ins().call(itself, &arguments)
            }
        };
        self.follow_if(self.builder.inst_results(call)[0]);
        self.discard(self.state.depth - frame);
        self.state.depth += i64::from(is_function);
        self.pc += 1;
        self.check_steps();
    }

    /// Before a call: writes the operands that are `needed` to the store, and those that were computed. These
    /// would have to be saved anyway, and in the store the collector sees the strings among them.
    pub(super) fn spill_operands(&mut self, needed: impl Fn(i64) -> bool) {
        self.effect();
        for (position, item) in self.state.operands().collect::<Vec<_>>() {
            let is_fixed = matches!(item, Item::Int(Int { value, .. })
                if value.is_none_or(|value| Some(value) == self.state.base.value || self.frames.contains_key(&value)));
            if needed(position) || !is_fixed || !self.env.survey.is_pascal {
                self.put(self.state.base.plus(position), item);
                self.state.known.remove(&Home::Operand(position));
            }
        }
        self.forget_variables(|t, _, item| !t.is_worth_keeping(item));
    }

    /// `retp` and `retf`
    pub(super) fn leave_routine(&mut self) {
        if let Some(frame) = self.activation.position {
            self.count(1);
            let is_function = self.routine(self.activation.routine).is_function;
            self.discard(self.state.depth - frame - i64::from(is_function));
            let edge = self.suspend();
            self.activation.returns.push(edge);
        } else if self.region.is_called {
            self.count(1);
            self.effect();
            self.commit_steps();
            self.finish(false);
        } else {
            self.leave();
        }
    }

    /// Whether a routine is short, and nothing but its own instructions can reach its frame.
    pub(super) fn is_small(&self, id: RoutineId) -> bool {
        let (survey, routine) = (self.env.survey, self.routine(id));
        let is_sheltered = |offset| survey.variables.is_sheltered(Cell { routine: id, offset });
        let is_simple = |head| survey.loop_starting_at(head).is_some_and(|found| survey.has_one_entrance(&found.code));
        let is_plain = |address| match self.op(address) {
            Op::Gto(..) => false,
            Op::Mst(_) => routine.sep.is_some_and(|(sep, _)| sep < address),
            Op::Movs(cells) => cells <= LARGEST_PIECEWISE,
            _ => true,
        };
        survey.is_pascal
            && routine.last - routine.entry <= LONGEST_INLINED
            && routine.frame_size >= FRAME_HEADER + routine.parameter_cells
            && routine.sep.is_some()
            && !routine.has_inner_routines
            && !routine.has_dynamic_part
            && (FRAME_HEADER..routine.frame_size).chain(routine.is_function.then_some(frame::RESULT)).all(is_sheltered)
            && survey.loop_heads(routine.entry..=routine.last).all(is_simple)
            && (routine.entry..=routine.last).all(is_plain)
    }

    fn should_inline(&self, callee: RoutineId, frame: i64) -> bool {
        let routine = self.routine(callee);
        let room = self.routine(self.region.routine).reach + INLINED_CELLS;
        // A recursive routine is unfolded once.
        let is_unfolded =
            self.activation.calls.iter().any(|&call| matches!(self.op(call), Op::Cup(_, l) if l == routine.entry));
        self.activation.calls.len() < DEEPEST_INLINED
            && !is_unfolded
            && self.inlined_instructions + routine.length <= INLINED_INSTRUCTIONS
            && frame + routine.frame_size + routine.reach <= room
            && self.is_small(callee)
    }

    fn inline(&mut self, callee: RoutineId, frame: i64) -> Option<bool> {
        let (routine, call, ep) = (self.routine(callee), self.pc, self.state.ep);
        self.inlined_instructions += routine.length;
        self.set_return_address(frame);
        self.count(1);
        let mut inner = Activation::new(callee, routine.entry..=routine.last);
        inner.position = Some(frame);
        inner.calls = [self.activation.calls.as_slice(), &[call]].concat();
        let outer = std::mem::replace(&mut self.activation, inner);
        self.walk()?;
        let returns = std::mem::replace(&mut self.activation, outer).returns;
        self.pc = call + 1;
        if returns.is_empty() {
            return Some(false);
        }
        self.join(returns)?;
        self.state.ep = ep;
        Some(true)
    }
}
