//! The state of the P-machine, and how a program is loaded into it.
//!
//! ```text
//! 0                     SP    EP          NP                        size
//! | the stack of frames | → → |   free    | ← ← the heap | constants |
//! ```

use super::constants::{Constants, FILE_CELLS};
use super::decode::{Op, decode};
use super::files::Files;
use super::heap::Heap;
use super::host::Host;
use super::pages::Pages;
use super::shadow::Shadow;
use super::standard::{Crt, Twister};
use super::store::Store;
use crate::pcode::{Program, StandardFile};
use crate::source::Diagnostic;

pub struct PMachine<'a> {
    pub program: &'a Program,
    /// One for each instruction of the program, then [`Op::End`].
    pub code: Vec<Op>,
    pub store: Store,
    /// It holds NP.
    pub heap: Heap,
    /// The next instruction; after a fault, the one that failed.
    pub pc: usize,
    pub sp: i64,
    pub mp: i64,
    pub ep: i64,
    /// The instructions completed so far.
    pub steps: u64,
    /// Whether `steps` and `highest_ep` must be exact. If not, compiled code does not keep them.
    pub counts_steps: bool,
    pub highest_ep: i64,
    pub host: Host<'a>,
    pub files: Files,
    pub twister: Box<Twister>,
    pub crt: Crt,
    /// The buffer that [`PMachine::with_text`] lends.
    pub text: Vec<u8>,
}

/// The address space left to pascalc itself where the system allows less than `--max-memory`.
const HEADROOM: usize = 48 << 20;

/// Unused cells at the end of the store. They let compiled code check a pointer once for all its fields.
pub const SPARE_CELLS: i64 = 32;

impl<'a> PMachine<'a> {
    /// Loads a program. Only a watched machine has a shadow.
    pub fn load(program: &'a Program, host: Host<'a>, is_watched: bool) -> Result<PMachine<'a>, Box<Diagnostic>> {
        let constants = Constants::of(program);
        let Some((mut store, heap)) = map_memory(host.limits.max_memory, constants.size + SPARE_CELLS, is_watched)
        else {
            let error = Diagnostic::error("store-overflow", "there is not enough memory to load the program");
            return Err(Box::new(error.help("allow more with `--max-memory`")));
        };
        constants.lay(&mut store, heap.top).expect("the store was made with room for the constants");
        let code = decode(program, |text| heap.top + constants.offsets[text], |file| standard_file(&heap, file));
        let mut machine = PMachine {
            program,
            code,
            store,
            heap,
            pc: 0,
            sp: -1,
            mp: 0,
            ep: -1,
            steps: 0,
            counts_steps: host.limits.max_steps.is_some(),
            highest_ep: -1,
            host,
            files: Files::default(),
            twister: Box::new(Twister::new(0)),
            crt: Crt::default(),
            text: Vec::new(),
        };
        machine.open_standard_files().expect("the store was made with room for their variables");
        Ok(machine)
    }

    /// Where the strings of one character lie, two cells each, if the program makes any.
    pub fn single_characters(&self) -> i64 {
        self.heap.top + FILE_CELLS
    }
}

/// The address of a standard file's variable.
pub fn standard_file(heap: &Heap, file: StandardFile) -> i64 {
    heap.top + 2 * file as i64
}

/// The largest store that both the limit and the system allow.
fn map_memory(max_memory: u64, constants: i64, is_watched: bool) -> Option<(Store, Heap)> {
    let most = usize::try_from(max_memory / 8).unwrap_or(usize::MAX).min(isize::MAX as usize / 8);
    let sizes = std::iter::successors(Some(most), |size| Some(size / 4 * 3));
    sizes.take_while(|&size| size as i64 > constants).find_map(|size| {
        let _headroom = Pages::<u8>::new(HEADROOM.min(size * 8))?;
        let shadow = if is_watched { Some(Shadow::new(size)?) } else { None };
        Some((Store { cells: Pages::new(size)?.dense(), shadow }, Heap::new(size as i64 - constants)?))
    })
}
