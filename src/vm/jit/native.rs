//! The border between Rust and machine code. All of the engine's `unsafe` is in this file.
//!
//! Compiled code is trusted to keep three rules, which `translate` sees to:
//! 1. It touches only the store, the [`Shared`] block, the table of entries and its own native frames.
//!    Each address in the store is checked, or is proven from values that were checked and have stayed in
//!    registers since. No proof rests on the debug table, or on a cell keeping its contents.
//! 2. It calls only compiled routines and the functions of this file, with their signatures.
//! 3. It makes no call once the native stack has reached [`Shared::stack_limit`].

use std::cell::Cell;

use cranelift_codegen::ir::{AbiParam, Function, Signature, UserFuncName, types::I64};
use cranelift_codegen::isa::TargetFrontendConfig;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::Module;

use crate::pcode::StandardProcedure;
use crate::vm::fault::{Outcome, Stop};
use crate::vm::heap::Kind;
use crate::vm::machine::PMachine;

/// The bytes of the native stack that compiled code may use. A deeper recursion moves its frames to
/// the store and goes on with an empty native stack, so this limits nothing.
const NATIVE_STACK: usize = 400 << 10;

/// What compiled code and Rust tell each other. The code holds the addresses of the fields.
#[derive(Default)]
pub struct Shared {
    /// The address of the running [`Run`], which the functions of this file take first.
    pub run: Cell<i64>,
    pub np: Cell<i64>,
    pub steps: Cell<i64>,
    pub highest_ep: Cell<i64>,
    pub stack_limit: Cell<i64>,
    /// The site at which the code left, with its MP and the base of its operands.
    pub site: Cell<i64>,
    pub mp: Cell<i64>,
    pub base: Cell<i64>,
}

/// The address of a piece of compiled code: a function of the store's address and MP. It gives 0 if its
/// routine has returned, and 1 if it has left the rest to the interpreter.
#[derive(Clone, Copy)]
pub struct Code(*const u8);

impl Code {
    pub fn address(self) -> i64 {
        self.0.expose_provenance() as i64
    }
}

/// Turns Cranelift's intermediate form into machine code, and keeps that as long as it lives.
pub struct Backend {
    module: Option<JITModule>,
    context: cranelift_codegen::Context,
}

impl Backend {
    /// Nothing, on a processor that Cranelift lacks.
    pub fn new() -> Option<Backend> {
        let mut flags = settings::builder();
        for (name, value) in [
            ("opt_level", "speed"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            ("unwind_info", "false"),
        ] {
            flags.set(name, value).ok()?;
        }
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        let module = JITModule::new(JITBuilder::with_isa(isa, cranelift_module::default_libcall_names()));
        (module.isa().pointer_type() == I64).then(|| Backend { context: module.make_context(), module: Some(module) })
    }

    pub fn target(&self) -> Option<TargetFrontendConfig> {
        self.module.as_ref().map(Module::target_config)
    }

    /// An empty function with the signature of [`Code`]. Its name is the one by which it calls itself.
    pub fn begin(&mut self) -> Option<Function> {
        let module = self.module.as_mut()?;
        let mut signature = Signature::new(module.isa().default_call_conv());
        signature.params.extend([AbiParam::new(I64); 2]);
        signature.returns.push(AbiParam::new(I64));
        let id = module.declare_anonymous_function(&signature).ok()?;
        Some(Function::with_name_signature(UserFuncName::user(0, id.as_u32()), signature))
    }

    pub fn finish(&mut self, function: Function) -> Option<Code> {
        let module = self.module.as_mut()?;
        let id = cranelift_module::FuncId::from_u32(function.name.get_user()?.index);
        self.context.clear();
        self.context.func = function;
        let defined = module.define_function(id, &mut self.context);
        debug_assert!(defined.is_ok(), "{defined:?}\n{}", self.context.func);
        defined.ok()?;
        module.finalize_definitions().ok()?;
        Some(Code(module.get_finalized_function(id)))
    }
}

impl Drop for Backend {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: the engine that owns this backend holds the only copies of each `Code`, and none
            // is running, since `run` borrows that engine.
            unsafe { module.free_memory() }
        }
    }
}

/// One stay in compiled code.
pub struct Run<'r, 'a> {
    pub machine: &'r mut PMachine<'a>,
    pub shared: &'r Shared,
    /// Compiled code runs only while so many cells above SP are free. Then none of its frames can meet the
    /// heap, and whatever happens when memory runs out happens in the interpreter.
    pub margin: i64,
    /// Why the program has stopped, if it has.
    pub stop: Option<Stop>,
}

impl Run<'_, '_> {
    /// Says whether the routine has returned. `code` must have been compiled for this machine.
    pub fn run(&mut self, code: Code) -> bool {
        let shared = self.shared;
        let (store, mp) = (self.machine.store.cells.as_mut_ptr(), self.machine.mp);
        shared.stack_limit.set((&raw const store).addr().saturating_sub(NATIVE_STACK) as i64);
        shared.run.set((&raw mut *self).expose_provenance() as i64);
        // SAFETY: `Backend::begin` gave the code this signature in the host's calling convention, and the
        // code keeps the three rules above. The store is a mapping that neither moves nor shrinks.
        unsafe { std::mem::transmute::<*const u8, extern "C" fn(*mut i64, i64) -> i64>(code.0)(store, mp) == 0 }
    }
}

// What follows is called by compiled code, which passes `Shared::run` as `run`. That is the only use of the
// `Run` until `Run::run` gets control back, so the reference is valid and unique.

/// What `interpret` and `standard` give, besides 0 for "go on".
pub const HAS_FAILED: i64 = 1;
pub const MEMORY_IS_SHORT: i64 = 2;

impl Run<'_, '_> {
    #[inline(always)]
    fn status(&mut self, outcome: Outcome) -> i64 {
        if let Err(stop) = outcome {
            self.stop = Some(stop);
            return HAS_FAILED;
        }
        self.shared.np.set(self.machine.heap.np);
        if self.machine.sp + self.margin < self.machine.heap.np { 0 } else { MEMORY_IS_SHORT }
    }
}

/// Has the interpreter run one instruction.
pub extern "C" fn interpret(run: &mut Run, sp: i64, ep: i64, mp: i64, pc: i64) -> i64 {
    let machine = &mut *run.machine;
    (machine.sp, machine.ep, machine.mp, machine.pc) = (sp, ep, mp, pc as usize);
    let outcome = machine.step_uncounted();
    run.shared.base.set(machine.sp + 1);
    run.status(outcome)
}

/// The same for one standard procedure.
extern "C" fn standard<const ROW: usize>(run: &mut Run, sp: i64, ep: i64) -> i64 {
    (run.machine.sp, run.machine.ep) = (sp, ep);
    let outcome = run.machine.call_known::<ROW>();
    run.status(outcome)
}

/// The copy of `standard` for a procedure that inner loops call.
pub fn standard_for(procedure: StandardProcedure) -> Option<*const ()> {
    macro_rules! copies {
        ($($name:ident)*) => {
            match procedure {
                $(StandardProcedure::$name => Some(standard::<{ StandardProcedure::$name as usize }> as *const ()),)*
                _ => None,
            }
        };
    }
    copies!(
        Append AppendShort StoreShort Concatenate Share ShareAll Own Slice SetLength Random
        WriteInteger WriteCharacter WriteCharacters WriteString WriteLine
        ReadInteger ReadCharacter EndOfFile EndOfLine
    )
}

/// `new`, unless it needs a collection or memory is short. Then it gives 0, and has changed nothing.
pub extern "C" fn allocate(run: &mut Run, size: i64, sp: i64) -> i64 {
    let PMachine { heap, store, .. } = run.machine;
    if heap.allowance < 0 {
        return 0;
    }
    let Some(address) = heap.take(size, Kind::Variable, sp + run.margin) else { return 0 };
    store.cells.clear(address as usize..(address + size) as usize);
    run.shared.np.set(heap.np);
    address
}

/// `dsp`. It gives 1 if that fails, and has then changed nothing.
pub extern "C" fn dispose(run: &mut Run, address: i64, size: i64) -> i64 {
    run.machine.dispose(address, size).is_err().into()
}

/// Copies cells. It gives 1 if some lie outside the store, and has then changed nothing.
pub extern "C" fn copy(run: &mut Run, to: i64, from: i64, count: i64) -> i64 {
    run.machine.store.copy(to, from, count).is_err().into()
}

/// Sets cells of the store to 0.
pub extern "C" fn clear(run: &mut Run, address: i64, count: i64) -> i64 {
    run.machine.store.cells.clear(address as usize..(address + count) as usize);
    0
}

/// Compares two runs of cells: -1, 0 or 1; or 2 if some lie outside the store.
pub extern "C" fn compare(run: &mut Run, left: i64, left_count: i64, right: i64, right_count: i64) -> i64 {
    match (run.machine.store.slice(left, left_count), run.machine.store.slice(right, right_count)) {
        (Ok(left), Ok(right)) => left.cmp(right) as i64,
        _ => 2,
    }
}

macro_rules! real_functions {
    ($($name:ident)*) => {$(
        pub extern "C" fn $name(x: f64) -> f64 {
            x.$name()
        }
    )*};
}

real_functions!(sin cos atan exp ln round round_ties_even);
