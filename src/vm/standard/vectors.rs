//! Strings and growable arrays.
//!
//! A vector is the address of a length that is followed by the elements. It may be a `string[n]`
//! variable, a constant, or a block of the heap; only the last can grow. There the cell before the
//! length says how many cells of elements the block has room for.
//!
//! Assignment does not copy a vector of the heap but marks it as shared, and whoever then changes
//! it takes a copy first.

use crate::vm::collector::may_reach;
use crate::vm::fault::{Fault, Outcome};
use crate::vm::heap::Kind;
use crate::vm::machine::PMachine;
use crate::vm::shadow::Tag;

impl PMachine<'_> {
    /// A vector of the heap whose elements are still to be written.
    #[inline(always)]
    fn new_vector(&mut self, length: i64, room: i64) -> Outcome<i64> {
        let size = room.saturating_add(2);
        let block = self.allocate(size, Kind::Vector)?;
        self.heap.allowance -= size;
        self.store.overwrite(block, 2, Tag::Integer)?.copy_from_slice(&[room, length]);
        Ok(block + 1)
    }

    pub(super) fn new_string(&mut self, bytes: &[u8]) -> Outcome<i64> {
        let vector = self.new_vector(bytes.len() as i64, bytes.len() as i64)?;
        self.store.put_bytes(vector + 1, bytes)?;
        Ok(vector)
    }

    /// The length of a string, all of which lies in the store.
    #[inline(always)]
    fn string_length(&self, string: i64) -> Outcome<i64> {
        Ok(self.store.string(string)?.len() as i64)
    }

    /// How many cells of elements a vector can hold if it is changed in place.
    fn own_room(&self, vector: i64) -> Option<i64> {
        let block = vector.wrapping_sub(1);
        (self.heap.kind(block) == Kind::Vector).then(|| self.store.cells[block as usize].clamp(0, self.store.size()))
    }

    /// A new vector that starts with some cells of another. It has room to double if it is growing
    /// and memory allows, so that growing by one element at a time takes linear time.
    fn regrow(&mut self, old: i64, kept: i64, length: i64, needed: i64) -> Outcome<i64> {
        let ample = if needed > kept { needed.max(kept.saturating_mul(2)).max(6) } else { needed };
        let (new, room) = match self.new_vector(length, ample) {
            Ok(new) => (new, ample),
            Err(_) => (self.new_vector(length, needed)?, needed),
        };
        self.store.copy(new + 1, old.wrapping_add(1), kept)?;
        // What the block held before would keep dead vectors alive.
        self.store.clear(new + 1 + kept, room - kept, Tag::Undefined)?;
        Ok(new)
    }

    pub(super) fn concatenate(&mut self, left: i64, right: i64) -> Outcome<i64> {
        let (first, second) = (self.string_length(left)?, self.string_length(right)?);
        let joined = self.new_vector(first + second, first + second)?;
        self.store.copy(joined + 1, left + 1, first)?;
        self.store.copy(joined + 1 + first, right + 1, second)?;
        Ok(joined)
    }

    /// Puts a string after the first `kept` characters of a `string[capacity]` variable.
    #[inline]
    pub(super) fn store_short(&mut self, variable: i64, kept: i64, string: i64, capacity: i64) -> Outcome {
        let capacity = capacity.clamp(0, self.store.size());
        let kept = kept.clamp(0, capacity);
        let added = self.string_length(string)?.min(capacity - kept);
        self.store.copy(variable.wrapping_add(1 + kept), string + 1, added)?;
        self.store.put(variable, kept + added, Tag::Integer)
    }

    #[inline]
    pub(super) fn append(&mut self, variable: i64, tail: i64) -> Outcome {
        let mut string = self.store.get(variable)?;
        let (length, added) = (self.string_length(string)?, self.string_length(tail)?);
        if self.own_room(string).is_none_or(|room| room < length + added) {
            string = self.regrow(string, length, length, length + added)?;
            self.store.put(variable, string, Tag::Address)?;
        }
        self.store.copy(string + 1 + length, tail + 1, added)?;
        self.store.put(string, length + added, Tag::Integer)
    }

    pub(super) fn share(&mut self, vector: i64) -> Outcome<i64> {
        let is_constant = vector == 0 || vector >= self.heap.top;
        if self.mark_shared(vector) || is_constant { Ok(vector) } else { self.concatenate(vector, 0) }
    }

    /// Whether the value is a vector of the heap.
    fn mark_shared(&mut self, value: i64) -> bool {
        let is_vector = (self.heap.np + 1..self.heap.top).contains(&value)
            && matches!(self.heap.kind(value - 1), Kind::Vector | Kind::SharedVector);
        if is_vector {
            self.heap.set_kind(value - 1, Kind::SharedVector);
        }
        is_vector
    }

    /// A number that only looks like a vector costs one needless copy, and changes no result.
    pub(super) fn share_all(&mut self, address: i64, count: i64) -> Outcome {
        if may_reach(self.store.slice(address, count)?, self.heap.np) {
            for index in self.store.range(address, count)? {
                self.mark_shared(self.store.cells[index]);
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn own(&mut self, variable: i64) -> Outcome<i64> {
        let string = self.store.get(variable)?;
        if self.own_room(string).is_some() {
            return Ok(string);
        }
        let copy = self.concatenate(string, 0)?;
        self.store.put(variable, copy, Tag::Address)?;
        Ok(copy)
    }

    pub(super) fn set_length(&mut self, variable: i64, length: i64, g: i64) -> Outcome {
        if length < 0 || g < 0 {
            return Err(Fault::NegativeSize(length.min(g)).into());
        }
        if length == 0 {
            return self.store.put(variable, 0, Tag::Address);
        }
        let mut vector = self.store.get(variable)?;
        let had = self.store.slice(vector.wrapping_add(1), self.store.length(vector)?.saturating_mul(g))?.len() as i64;
        let needed = length.saturating_mul(g);
        let room = self.own_room(vector);
        // A vector that has shrunk a long way moves too, to give its memory back.
        if room.is_none_or(|room| room < needed || room / 4 > needed.max(16)) {
            vector = self.regrow(vector, had.min(needed), length, needed)?;
            if room.is_none() {
                self.share_all(vector + 1, had.min(needed))?;
            }
            self.store.put(variable, vector, Tag::Address)?;
        } else {
            self.store.clear(vector + 1 + needed, (had - needed).max(0), Tag::Undefined)?;
        }
        self.store.clear(vector + 1 + had, (needed - had).max(0), Tag::Integer)?;
        self.store.put(vector, length, Tag::Integer)
    }

    pub(super) fn slice(&mut self, vector: i64, first: i64, count: i64, g: i64) -> Outcome<i64> {
        let length = self.store.length(vector)?.max(0);
        let (start, end) = (first.clamp(0, length), first.saturating_add(count).clamp(0, length));
        if end <= start {
            return Ok(0);
        }
        let (from, cells) =
            (vector.wrapping_add(start.wrapping_mul(g)).wrapping_add(1), (end - start).saturating_mul(g));
        self.share_all(from, cells)?;
        let part = self.new_vector(end - start, cells)?;
        self.store.copy(part + 1, from, cells)?;
        Ok(part)
    }
}
