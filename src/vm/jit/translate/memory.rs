//! Loads, stores and addresses. This is where compiled code is kept inside the store.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::{F64, I64};
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value};

use super::Translator;
use super::values::{Home, Int, Item};
use crate::pcode::frame::STATIC_LINK;
use crate::vm::decode::Op;
use crate::vm::jit::native;
use crate::vm::jit::range::Range;
use crate::vm::jit::survey::{Cell, LARGEST_PIECEWISE, MAIN, RoutineId};
use crate::vm::machine::SPARE_CELLS;

impl Translator<'_> {
    /// The host address of a cell, as a value and a displacement.
    fn host_address(&mut self, address: Int) -> (Value, i32) {
        let displacement = address.offset.checked_mul(8).and_then(|bytes| i32::try_from(bytes).ok());
        let index = if displacement.is_some() { address.value } else { Some(self.value(address)) };
        let bytes = index.map(|index| self.builder.ins().ishl_imm_u(index, 3));
        (bytes.map_or(self.store, |bytes| self.builder.ins().iadd(self.store, bytes)), displacement.unwrap_or(0))
    }

    /// Loads from an address that is known to lie in the store.
    pub(super) fn fetch(&mut self, address: Int, is_real: bool) -> Item {
        let (pointer, displacement) = self.host_address(address);
        let ty = if is_real { F64 } else { I64 };
        let value = self.builder.ins().load(ty, MemFlagsData::trusted(), pointer, displacement);
        if is_real { Item::Real(value) } else { Item::Int(value.into()) }
    }

    /// Stores at an address that is known to lie in the store.
    pub(super) fn put(&mut self, address: Int, item: Item) {
        let (value, (pointer, displacement)) = (self.register(item), self.host_address(address));
        self.builder.ins().store(MemFlagsData::trusted(), value, pointer, displacement);
    }

    /// Leaves unless so many cells from an address lie in the store.
    pub(super) fn check_address(&mut self, address: Int, count: i64) {
        let size = self.env.machine.store.size();
        let allowed = Range::new(0, size - count);
        if !self.env.survey.is_pascal {
            self.require(address, allowed);
            return self.avoid_operands(address, count);
        }
        let Some(value) = address.value.filter(|_| !self.range(address).is_within(allowed)) else {
            return self.require(address, allowed);
        };
        // One check of a pointer does for all the fields and elements behind it.
        let (origin, distance) = self.knowledge.origins.get(&value).copied().unwrap_or((value, Range::only(0)));
        match distance.plus(Range::only(address.offset)).fitting() {
            Some(distance) if distance.is_within(Range::new(0, size / 4)) => {
                if !self.range(origin.into()).is_within(Range::new(0, allowed.high - distance.high)) {
                    let reach = (distance.high + count).max(SPARE_CELLS);
                    self.require(origin.into(), Range::new(0, size - reach));
                }
            }
            _ => self.require(address, allowed),
        }
    }

    /// P-code written by hand may reach into its own operands, which here are not in the store.
    fn avoid_operands(&mut self, address: Int, count: i64) {
        let base = self.state.base;
        if address.value == base.value && address.offset.saturating_add(count) <= base.offset {
            return;
        }
        let (last, base) = (self.value(address.plus(count - 1)), self.value(base));
        let distance = self.builder.ins().isub(last, base);
        self.leave_when(IntCC::UnsignedLessThan, distance.into(), Int::constant(self.state.depth + 2 * count + 1));
    }

    /// The cell at an address, if it is one whose contents may be in a register.
    fn home(&self, address: Int) -> Option<Home> {
        let base = self.state.base;
        let position = address.offset.wrapping_sub(base.offset);
        if self.activation.position.is_some()
            && address.value == base.value
            && (0..self.state.depth).contains(&position)
        {
            return Some(Home::Operand(position));
        }
        let routine = address.value.map_or(Some(MAIN), |value| self.frames.get(&value).copied())?;
        let cell = Cell { routine, offset: address.offset };
        self.env.survey.variables.is_sheltered(cell).then_some(Home::Variable(cell))
    }

    /// What a cell holds. It is loaded if it is not in a register.
    pub(super) fn contents(&mut self, home: Home, is_real: bool) -> Option<Item> {
        if let Some(item) = self.state.known.get(&home) {
            return Some(*item);
        }
        let item = match home {
            Home::Operand(position) => self.fetch(self.state.base.plus(position), is_real),
            Home::Variable(cell) => {
                let address = self.frame_of(cell.routine)?.plus(cell.offset);
                self.read(address, is_real)
            }
        };
        self.state.known.insert(home, item);
        Some(item)
    }

    fn read(&mut self, address: Int, is_real: bool) -> Item {
        let home = self.home(address);
        if let Some(item) = home.and_then(|home| self.state.known.get(&home)) {
            return *item;
        }
        if !self.is_among_operands(address) {
            self.check_address(address, 1);
        }
        let item = self.fetch(address, is_real);
        self.state.known.extend(home.map(|home| (home, item)));
        item
    }

    /// The region's first check has shown that these cells lie in the store.
    fn is_among_operands(&self, address: Int) -> bool {
        let base = self.state.base;
        self.env.survey.is_pascal
            && address.value == base.value
            && (0..self.state.depth).contains(&address.offset.wrapping_sub(base.offset))
    }

    pub(super) fn read_int(&mut self, address: Int) -> Int {
        let item = self.read(address, false);
        self.int(item)
    }

    pub(super) fn load(&mut self, address: Int, count: i64) {
        let is_real = self.handles_real();
        for item in self.read_cells(address, count, is_real) {
            self.push(item);
        }
    }

    fn read_cells(&mut self, address: Int, count: i64, is_real: bool) -> Vec<Item> {
        if count > 1 && self.home(address).is_none() {
            self.check_address(address, count);
        }
        (0..count).map(|index| self.read(address.plus(index), is_real)).collect()
    }

    /// Pops so many cells, and stores them at the address that is then given.
    pub(super) fn store(&mut self, address: impl FnOnce(&mut Self) -> Int, count: i64) {
        let items = self.pop_items(count);
        let address = address(self);
        self.write(address, &items);
    }

    /// Checks a place that is about to be written.
    fn check_target(&mut self, address: Int, count: i64) {
        if !(0..count).all(|index| matches!(self.home(address.plus(index)), Some(Home::Operand(_)))) {
            self.check_address(address, count);
        }
    }

    fn write(&mut self, address: Int, items: &[Item]) {
        self.check_target(address, items.len() as i64);
        self.write_checked(address, items);
    }

    pub(super) fn write_checked(&mut self, address: Int, items: &[Item]) {
        for (&item, index) in items.iter().zip(0..) {
            let home = self.home(address.plus(index));
            if !matches!(home, Some(Home::Operand(_))) {
                self.before_store(address.plus(index), item);
                self.put(address.plus(index), item);
            }
            self.state.known.extend(home.map(|home| (home, item)));
        }
    }

    /// `mov`
    pub(super) fn copy(&mut self, count: i64) {
        let (from, to) = (self.pop_int(), self.pop_int());
        if (0..=LARGEST_PIECEWISE).contains(&count) {
            let items = self.read_cells(from, count, false);
            self.write(to, &items);
        } else {
            self.copy_many(to, from, count);
        }
    }

    /// `movs`
    pub(super) fn copy_to_stack(&mut self, count: i64) {
        let from = self.pop_int();
        if count <= LARGEST_PIECEWISE {
            self.load(from, count);
        } else {
            self.copy_many(self.state.base.plus(self.state.depth), from, count);
            self.state.depth += count;
        }
    }

    fn copy_many(&mut self, to: Int, from: Int, count: i64) {
        self.check_reals();
        let has_failed = self.call_rust(native::copy as *const (), &[to, from, Int::constant(count)]);
        self.leave_if(has_failed);
        self.effect();
    }

    /// MP
    pub(super) fn own_frame(&self) -> Int {
        self.activation.position.map_or(self.mp, |position| self.state.base.plus(position))
    }

    /// base(p, MP)
    pub(super) fn frame(&mut self, p: i64) -> Option<Int> {
        let own = self.own_frame();
        if p == 0 {
            Some(own)
        } else if self.env.survey.is_pascal {
            self.frame_of(self.env.survey.ancestor(self.activation.routine, p)?)
        } else {
            (1..=64).contains(&p).then(|| (0..p).fold(own, |frame, _| self.follow_link(frame)))
        }
    }

    /// As the interpreter does it: a link must lead downward, and that of the main frame leads nowhere.
    fn follow_link(&mut self, frame: Int) -> Int {
        let link = self.read_int(frame.plus(STATIC_LINK));
        self.leave_when(IntCC::UnsignedGreaterThanOrEqual, link, frame);
        link
    }

    /// The frame of the region's routine, or of one around it.
    fn frame_of(&mut self, routine: RoutineId) -> Option<Int> {
        if routine == MAIN {
            return Some(Int::constant(0));
        }
        let (mut inner, mut frame) = (self.region.routine, self.mp);
        while inner != routine {
            let home = Home::Variable(Cell { routine: inner, offset: STATIC_LINK });
            inner = self.routine(inner).parent?;
            frame = match self.state.known.get(&home) {
                Some(&Item::Int(link)) => link,
                _ => {
                    let link = self.read_int(frame.plus(STATIC_LINK));
                    self.require(link, Range::new(0, self.env.machine.store.size() - self.routine(inner).frame_size));
                    self.state.known.insert(home, link.into());
                    link
                }
            };
            self.frames.insert(frame.value?, inner);
        }
        Some(frame)
    }

    /// `ixa`
    pub(super) fn index(&mut self, address: Int, index: Int, cells: i64) -> Int {
        // The constant parts of both go to the displacement of the load or store that follows.
        let offset = address.offset.wrapping_add(index.offset.wrapping_mul(cells));
        let Some(index) = index.value else { return Int { offset, ..address } };
        let distance = self.range(index.into()).times(Range::only(cells)).wrapped();
        let scaled = self.builder.ins().imul_imm_s(index, cells);
        let Some(start) = address.value else {
            self.knowledge.ranges[scaled] = distance;
            return Int { value: Some(scaled), offset };
        };
        let sum = self.builder.ins().iadd(start, scaled);
        self.knowledge.ranges[sum] = self.range(start.into()).plus(distance).wrapped();
        let (origin, so_far) = self.knowledge.origins.get(&start).copied().unwrap_or((start, Range::only(0)));
        self.knowledge.origins.insert(sum, (origin, so_far.plus(distance).wrapped()));
        Int { value: Some(sum), offset }
    }

    /// `chk`
    pub(super) fn check_bounds(&mut self, low: i64, high: i64) {
        let top = self.peek(0);
        self.require(top, Range::new(low, high));
    }

    /// `chd`
    pub(super) fn check_against_descriptor(&mut self, dimension: i64) {
        let bounds = self.peek(3).plus(dimension.wrapping_mul(2));
        let (index, low, high) = (self.peek(0), self.read_int(bounds.plus(1)), self.read_int(bounds.plus(2)));
        self.leave_when(IntCC::SignedLessThan, index, low);
        self.leave_when(IntCC::SignedGreaterThan, index, high);
    }

    /// `chl`
    pub(super) fn check_against_length(&mut self, first: i64) {
        let (index, vector) = (self.peek(0), self.peek(1));
        let length = self.length(vector);
        let from_first = index.plus(first.wrapping_neg());
        self.leave_when(IntCC::UnsignedGreaterThanOrEqual, from_first, length);
        // A damaged length may be anything, so this is not noted as a fact, and the element's address is checked.
    }

    /// The length of a vector. That of `nil` is `STORE[0]`, which only P-code written by hand can change.
    pub(super) fn length(&mut self, vector: Int) -> Int {
        let length = self.read_int(vector);
        if !self.env.survey.is_pascal {
            self.require(vector, Range::new(1, i64::MAX));
            self.require(length, Range::NATURAL);
        }
        length
    }

    /// `chn`. The same comparison shows that the fields of a small record lie in the store.
    pub(super) fn check_pointer(&mut self) {
        let pointer = self.peek(0);
        self.require(pointer, Range::new(1, self.env.machine.store.size() - SPARE_CELLS));
    }

    /// `new`
    pub(super) fn new_variable(&mut self) {
        let (size, pointer) = (self.pop_int(), self.pop_int());
        // An empty record takes a cell too.
        let size = if size == Int::constant(0) { Int::constant(1) } else { size };
        self.require(size, Range::new(1, Range::MODEST.high));
        self.check_target(pointer, 1);
        self.check_reals();
        let sp = self.state.base.plus(self.state.depth + 1);
        let address = self.call_rust(native::allocate as *const (), &[size, sp]).into();
        self.require(address, Range::new(1, i64::MAX));
        self.learn(address, Range::new(1, self.env.machine.heap.top));
        self.effect();
        self.write_checked(pointer, &[address.into()]);
    }

    /// `dsp`
    pub(super) fn dispose(&mut self) {
        let (size, address) = (self.pop_int(), self.pop_int());
        self.check_reals();
        let has_failed = self.call_rust(native::dispose as *const (), &[address, size]);
        self.leave_if(has_failed);
        self.effect();
    }

    /// Loads a set. If all that happens to it is `inn`, only the cell with the member's bit is loaded.
    pub(super) fn load_set(&mut self, address: Int) {
        let is_in_store = !matches!(self.home(address), Some(Home::Operand(_)));
        if self.op(self.pc + 1) == Op::Inn && !self.is_join(self.pc + 1) && is_in_store {
            self.check_address(address, 4);
            self.unary(|t, member| {
                t.is_member(member, |t, number| {
                    let cell = t.index(address, number, 1);
                    let cell = t.fetch(cell, false);
                    t.register(cell)
                })
            });
            self.count(1);
            self.pc += 1;
        } else {
            self.load(address, 4);
        }
    }
}
