//! What each step of a run changed, as the lists of JSON that `assets/run.js` reads.
//!
//! A *moment* is the state after that many steps, so moment 0 is the start.

use std::collections::BTreeSet;
use std::fmt::{Arguments, Write as _};

use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use crate::teach::code::index_at;
use crate::teach::frames::{Frame, FrameChange};
use crate::vm::Ending;
use crate::vm::observe::{Cell, Machine, Registers};
use crate::vm::values::quote;

/// The lists, by the names that the script knows them under.
#[derive(Clone, Copy)]
enum List {
    /// For each moment, the position in the code of the next instruction, or -1.
    Next,
    /// For each moment, SP.
    Sp,
    /// These hold a moment and a value whenever the value changes.
    Mp,
    Ep,
    Np,
    TopFrame,
    /// The frame below, or -1; the base; the call and the entry, or -1.
    Frames,
    /// Moment and address, each counted from those before; a number of cells; what they all now hold,
    /// or in brackets the number of a row.
    Writes,
    /// Lists of what neighbouring cells hold.
    Rows,
    /// Moment, address and size of a heap block that is taken; the size is 0 when it is given back.
    Heap,
    /// Moment and text.
    Output,
    /// Address and text of a string constant that a variable has pointed at.
    Texts,
}

const LIST_NAMES: [&str; 12] =
    ["next", "sp", "mp", "ep", "np", "topFrame", "frames", "writes", "rows", "heap", "output", "texts"];

/// The most cells in a row.
const ROW: usize = 16;

/// How much of a string constant the page shows in a cell.
const LONGEST_TEXT: i64 = 60;

pub struct Recording {
    lists: [String; LIST_NAMES.len()],
    /// In bytes.
    room: usize,
    is_full: bool,
    moment: usize,
    last_write: (usize, i64),
    rows: FxHashMap<String, usize>,
    frames: Vec<Frame>,
    /// For each of `frames`, its position in the list of all frames.
    frame_numbers: Vec<i64>,
    frame_count: i64,
    heap: Vec<(i64, i64)>,
    heap_version: i64,
    /// The start of a character whose other bytes the program has yet to write.
    unfinished_output: Vec<u8>,
    known_texts: FxHashSet<i64>,
}

impl Recording {
    pub fn start(machine: &dyn Machine, room: usize) -> Recording {
        let mut recording = Recording {
            lists: Default::default(),
            room,
            is_full: false,
            moment: 0,
            last_write: (0, 0),
            rows: FxHashMap::default(),
            frames: Vec::new(),
            frame_numbers: Vec::new(),
            frame_count: 0,
            heap: Vec::new(),
            heap_version: machine.heap_version(),
            unfinished_output: Vec::new(),
            known_texts: FxHashSet::default(),
        };
        recording.note_registers(machine, None);
        recording.note_frames(FrameChange { keep: 0, above: vec![Frame::main(machine)] });
        recording.note_cells(machine, (machine.layout().stack_base..=machine.registers().sp).collect());
        recording
    }

    /// Runs one instruction. If its changes do not fit, the recording stays as it was, and is full.
    pub fn step(&mut self, machine: &mut dyn Machine, take_output: &mut dyn FnMut() -> Vec<u8>) -> Option<Ending> {
        let before = machine.registers();
        let ending = machine.step();
        if let Some(Ending::Failed(_)) = ending {
            self.note_output(take_output());
            return ending;
        }
        let lengths = self.lists.each_ref().map(String::len);
        self.moment += 1;
        self.note_registers(machine, Some(before));
        if let Some(change) = FrameChange::of_step(machine, before, &self.frames) {
            self.note_frames(change);
        }
        self.note_heap(machine);
        // What lies above SP may never have been written, and is seen for the first time when SP grows over it.
        let uncovered = before.sp.saturating_add(1).max(machine.layout().stack_base)..=machine.registers().sp;
        self.note_cells(machine, machine.written().iter().map(|&(address, _)| address).chain(uncovered).collect());
        self.note_output(take_output());
        if self.lists.iter().map(String::len).sum::<usize>() > self.room {
            self.lists.iter_mut().zip(lengths).for_each(|(list, length)| list.truncate(length));
            self.moment -= 1;
            self.is_full = true;
            return None;
        }
        ending
    }

    pub fn steps(&self) -> usize {
        self.moment
    }

    pub fn is_full(&self) -> bool {
        self.is_full
    }

    pub fn finish(self, outcome: &Value) -> String {
        let mut object = format!(r#"{{"outcome":{outcome}"#);
        for (name, list) in LIST_NAMES.iter().zip(&self.lists) {
            let _ = write!(object, ",\n\"{name}\":[{}]", list.trim_end_matches(','));
        }
        object + "}"
    }

    fn push(&mut self, list: List, items: Arguments) {
        let _ = write!(self.lists[list as usize], "{items},");
    }

    fn note_registers(&mut self, machine: &dyn Machine, before: Option<Registers>) {
        let (moment, now) = (self.moment, machine.registers());
        self.push(List::Next, format_args!("{}", index_at(machine, now.pc).map_or(-1, |index| index as i64)));
        self.push(List::Sp, format_args!("{}", now.sp));
        let slow = |registers: Registers| [registers.mp, registers.ep, registers.np];
        for (position, list) in [List::Mp, List::Ep, List::Np].into_iter().enumerate() {
            let value = slow(now)[position];
            if before.is_none_or(|before| slow(before)[position] != value) {
                self.push(list, format_args!("{moment},{value}"));
            }
        }
    }

    fn note_frames(&mut self, mut change: FrameChange) {
        self.frame_numbers.truncate(change.keep);
        for frame in &change.above {
            let below = self.frame_numbers.last().copied().unwrap_or(-1);
            let [call, entry] = [frame.call, frame.entry].map(|index| index.map_or(-1, i64::from));
            self.push(List::Frames, format_args!("{below},{},{call},{entry}", frame.base));
            self.frame_numbers.push(self.frame_count);
            self.frame_count += 1;
        }
        change.swap(&mut self.frames);
        let (moment, top) = (self.moment, self.frame_numbers.last().copied().unwrap_or(0));
        self.push(List::TopFrame, format_args!("{moment},{top}"));
    }

    fn note_heap(&mut self, machine: &dyn Machine) {
        if std::mem::replace(&mut self.heap_version, machine.heap_version()) == self.heap_version {
            return;
        }
        let moment = self.moment;
        let mut blocks = machine.heap();
        blocks.sort_unstable();
        // One step changes few blocks, so the two lists are mostly alike at their ends.
        let head = self.heap.iter().zip(&blocks).take_while(|(old, new)| old == new).count();
        let tails = self.heap[head..].iter().rev().zip(blocks[head..].iter().rev());
        let tail = tails.take_while(|(old, new)| old == new).count();
        let [before, now] = [&self.heap, &blocks].map(|all| BTreeSet::from_iter(all[head..all.len() - tail].to_vec()));
        self.heap = blocks;
        for (address, _) in before.difference(&now) {
            self.push(List::Heap, format_args!("{moment},{address},0"));
        }
        for &(address, size) in now.difference(&before) {
            self.push(List::Heap, format_args!("{moment},{address},{size}"));
            self.note_cells(machine, (address..address.saturating_add(size)).collect());
        }
    }

    /// Notes what some cells now hold.
    fn note_cells(&mut self, machine: &dyn Machine, mut addresses: Vec<i64>) {
        addresses.sort_unstable();
        addresses.dedup();
        for mut stretch in addresses.chunk_by(|&left, &right| left + 1 == right) {
            while let [first, ..] = *stretch {
                let cell = machine.cell(first);
                let alike = stretch.iter().take_while(|&&address| machine.cell(address) == cell).count();
                let is_row = stretch.len() > ROW / 2 && alike < ROW.min(stretch.len());
                let (noted, rest) = stretch.split_at(if is_row { ROW.min(stretch.len()) } else { alike });
                let value = if is_row { format!("[{}]", self.row_number(machine, noted)) } else { cell_json(cell) };
                let (last_moment, last_address) = std::mem::replace(&mut self.last_write, (self.moment, first));
                let (later, further) = (self.moment - last_moment, first.wrapping_sub(last_address));
                self.push(List::Writes, format_args!("{later},{further},{},{value}", noted.len()));
                noted.iter().take(ROW).for_each(|&address| self.note_text(machine, machine.cell(address)));
                stretch = rest;
            }
        }
    }

    /// Strings and arrays are copied again and again, so each row of cells is written only once.
    fn row_number(&mut self, machine: &dyn Machine, addresses: &[i64]) -> usize {
        let cells: Vec<_> = addresses.iter().map(|&address| cell_json(machine.cell(address))).collect();
        let next = self.rows.len();
        *self.rows.entry(cells.join(",")).or_insert_with_key(|row| {
            let _ = write!(self.lists[List::Rows as usize], "[{row}],");
            next
        })
    }

    /// String constants lie above the heap from the start, so no write ever shows them.
    fn note_text(&mut self, machine: &dyn Machine, cell: Cell) {
        let Cell::Address(address) = cell else { return };
        let Cell::Integer(length @ 1..) = machine.cell(address) else { return };
        let heap_top = self.heap.last().map_or(machine.registers().np, |(start, size)| start + size);
        if address < heap_top.max(machine.registers().sp + 1) || !self.known_texts.insert(address) {
            return;
        }
        let characters = (1..=length.min(LONGEST_TEXT)).map(|offset| match machine.cell(address + offset) {
            Cell::Character(byte) => Some(byte),
            _ => None,
        });
        if let Some(bytes) = characters.collect::<Option<Vec<u8>>>() {
            self.push(List::Texts, format_args!("{address},{}", json!(quote(machine.code_page(), &bytes))));
        }
    }

    fn note_output(&mut self, bytes: Vec<u8>) {
        if bytes.is_empty() {
            return;
        }
        let mut whole = std::mem::take(&mut self.unfinished_output);
        whole.extend(bytes);
        let unfinished = whole.utf8_chunks().last().map_or(0, |chunk| chunk.invalid().len());
        self.unfinished_output = whole.split_off(whole.len() - unfinished);
        let moment = self.moment;
        let text = super::embeddable(&json!(String::from_utf8_lossy(&whole)).to_string());
        self.push(List::Output, format_args!("{moment},{text}"));
    }
}

/// A number for an integer that JavaScript holds exactly, and else a type letter followed by the value.
fn cell_json(cell: Cell) -> String {
    match cell {
        Cell::Empty => r#""""#.to_owned(),
        Cell::Integer(number) if number.unsigned_abs() < 1 << 53 => number.to_string(),
        Cell::Integer(number) => format!(r#""i{number}""#),
        Cell::Real(number) => format!(r#""r{number:?}""#),
        Cell::Boolean(truth) => format!(r#""b{}""#, u8::from(truth)),
        Cell::Character(byte) => format!(r#""c{byte}""#),
        Cell::Address(address) => format!(r#""a{address}""#),
        Cell::Code(address) => format!(r#""p{address}""#),
        Cell::Bits(bits) => format!(r#""s{bits}""#),
    }
}
