//! The instruction set. Each instruction is described once, in the table below; the printer, the
//! assembler, the operand of `sep` and the reference page all derive from it.

use super::operand::OperandType;
use super::{Constant, Label, Operand, Operands, StandardFile, StandardProcedure, Text, Type, VariantPartId};

/// Who defined an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// Wilhelm and Maurer's *Compiler Design*.
    Book,
    /// The Antwerp course, which gave the book's machine input and output.
    Antwerp,
    /// pascalc, where Pascal needs more than the book gives.
    Extension,
}

/// One row of the table.
#[derive(Debug)]
pub struct Description {
    pub group: &'static str,
    /// The mnemonic and its operands. N stands for `i` or `r`, T for any type letter, l for a label.
    pub form: &'static str,
    pub origin: Origin,
    /// The top of the stack before and after, with the top on the right.
    pub stack: &'static str,
    pub meaning: &'static str,
}

impl Description {
    pub fn mnemonic(&self) -> &'static str {
        self.form.split_once(' ').map_or(self.form, |(mnemonic, _)| mnemonic)
    }
}

/// A row reads: meaning; variant, form, origin, stack picture => (cells popped, cells pushed).
macro_rules! instructions {
    ($($group:literal {$(
        $(#[doc = $meaning:literal])+
        $name:ident $(($($operand:ident: $ty:ty),+))? $form:literal $origin:ident $stack:literal => $effect:expr;
    )+})+) => {
        #[derive(Clone, Debug, PartialEq)]
        pub enum Instruction {$($(
            $(#[doc = $meaning])+
            $name $(($($ty),+))?,
        )+)+}

        /// The position of each instruction in [`INSTRUCTIONS`].
        enum Row {$($($name,)+)+}

        pub static INSTRUCTIONS: &[Description] = &[$($(Description {
            group: $group,
            form: $form,
            origin: Origin::$origin,
            stack: $stack,
            meaning: concat!($($meaning),+).trim_ascii(),
        },)+)+];

        impl Instruction {
            pub fn description(&self) -> &'static Description {
                match self {$($(Self::$name { .. } => &INSTRUCTIONS[Row::$name as usize],)+)+}
            }

            pub fn operands(&self) -> Vec<Operand> {
                match self {$($(Self::$name $(($($operand),+))? => vec![$($($operand.wrap()),+)?],)+)+}
            }

            /// Builds the instruction that stands at `row` of [`INSTRUCTIONS`].
            pub fn read<O: Operands>(row: usize, operands: &mut O) -> Result<Instruction, O::Error> {
                $($(if row == Row::$name as usize {
                    return Ok(Self::$name $(($(<$ty>::read(operands)?),+))?);
                })+)+
                unreachable!("the table has no row {row}")
            }

            /// How many cells the instruction pops, and how many it then pushes. A call counts as
            /// popping its frame: a function's result comes on top of that.
            #[allow(unused_variables)]
            pub fn stack_effect(&self) -> (i64, i64) {
                match self {$($(Self::$name $(($($operand),+))? => $effect,)+)+}
            }
        }
    };
}

impl Instruction {
    /// The place in the code that the instruction names.
    pub fn label(&self) -> Option<Label> {
        self.clone().label_mut().copied()
    }

    pub fn label_mut(&mut self) -> Option<&mut Label> {
        use Instruction::*;
        match self {
            Ujp(l) | Fjp(l) | Ixj(l) | Gto(_, _, l) | Cup(_, l) | Ldc(Constant::Procedure(l)) => Some(l),
            _ => None,
        }
    }

    /// Whether the next instruction can be the one that follows in the code.
    pub fn falls_through(&self) -> bool {
        use Instruction::*;
        use StandardProcedure::{Fail, Halt, NoCase};
        !matches!(self, Ujp(_) | Ixj(_) | Gto(..) | Stp | Hlt | Retp | Retf | Csp(Halt | NoCase | Fail))
    }
}

instructions! {
    "Arithmetic" {
        /// Adds. An overflow is an error, here and in all arithmetic.
        Add(t: Type) "add N" Book "N N → N" => (2, 1);
        /// Subtracts the top from the cell below it.
        Sub(t: Type) "sub N" Book "N N → N" => (2, 1);
        /// Multiplies.
        Mul(t: Type) "mul N" Book "N N → N" => (2, 1);
        /// Divides; integers toward zero. A zero divisor is an error.
        Div(t: Type) "div N" Book "N N → N" => (2, 1);
        /// Changes the sign.
        Neg(t: Type) "neg N" Book "N → N" => (1, 1);
        /// Adds q. On an address it wraps.
        Inc(t: Type, q: i64) "inc T q" Book "T → T" => (1, 1);
        /// Subtracts q. On an address it wraps.
        Dec(t: Type, q: i64) "dec T q" Book "T → T" => (1, 1);
        /// ISO Pascal's `mod`: never negative, and the divisor must be positive.
        Mod "mod" Extension "i i → i" => (2, 1);
        /// Free Pascal's `mod`: the remainder of `div i`, with the sign of the dividend.
        Rem "rem" Extension "i i → i" => (2, 1);
        /// The absolute value.
        Abs(t: Type) "abs N" Extension "N → N" => (1, 1);
        /// Whether the integer is odd.
        Odd "odd" Extension "i → b" => (1, 1);
        /// Converts the top. A real is cut toward zero and must fit; `c` keeps the low 8 bits; `b` means not zero.
        Conv(from: Type, to: Type) "conv T1 T2" Antwerp "T1 → T2" => (1, 1);
    }
    "Logic and bits" {
        /// Logical and.
        And "and" Book "b b → b" => (2, 1);
        /// Logical or.
        Or "or" Book "b b → b" => (2, 1);
        /// Logical not.
        Not "not" Book "b → b" => (1, 1);
        /// Bitwise and.
        Iand "iand" Extension "i i → i" => (2, 1);
        /// Bitwise or.
        Ior "ior" Extension "i i → i" => (2, 1);
        /// Bitwise exclusive or.
        Ixor "ixor" Extension "i i → i" => (2, 1);
        /// Shifts left by the top modulo 64.
        Shl "shl" Extension "i i → i" => (2, 1);
        /// Shifts right by the top modulo 64, filling with zeros.
        Shr "shr" Extension "i i → i" => (2, 1);
    }
    "Comparisons" {
        /// Equal.
        Equ(t: Type) "equ T" Book "T T → b" => (2 * t.cells(), 1);
        /// Not equal.
        Neq(t: Type) "neq T" Book "T T → b" => (2 * t.cells(), 1);
        /// Less than.
        Les(t: Type) "les T" Book "T T → b" => (2 * t.cells(), 1);
        /// Less than or equal; of sets, subset.
        Leq(t: Type) "leq T" Book "T T → b" => (2 * t.cells(), 1);
        /// Greater than.
        Grt(t: Type) "grt T" Book "T T → b" => (2 * t.cells(), 1);
        /// Greater than or equal; of sets, superset.
        Geq(t: Type) "geq T" Book "T T → b" => (2 * t.cells(), 1);
    }
    "Loading and storing" {
        /// Pushes the constant q.
        Ldc(q: Constant) "ldc T q" Book "→ T" => (0, q.ty().cells());
        /// Pushes `STORE[q]`.
        Ldo(t: Type, q: i64) "ldo T q" Book "→ T" => (0, t.cells());
        /// Pops into `STORE[q]`.
        Sro(t: Type, q: i64) "sro T q" Book "T →" => (t.cells(), 0);
        /// Replaces the address on top by the value stored there.
        Ind(t: Type) "ind T" Book "a → T" => (1, t.cells());
        /// Stores the top at the address below it.
        Sto(t: Type) "sto T" Book "a T →" => (1 + t.cells(), 0);
        /// Pushes `STORE[base(p, MP) + q]`.
        Lod(t: Type, p: i64, q: i64) "lod T p q" Book "→ T" => (0, t.cells());
        /// Pushes the address `base(p, MP) + q`.
        Lda(p: i64, q: i64) "lda p q" Book "→ a" => (0, 1);
        /// Pops into `STORE[base(p, MP) + q]`.
        Str(t: Type, p: i64, q: i64) "str T p q" Book "T →" => (t.cells(), 0);
        /// Duplicates the top.
        Dpl(t: Type) "dpl T" Book "T → T T" => (t.cells(), 2 * t.cells());
        /// Slides the top down over the cell below it.
        Sli(t: Type) "sli T" Book "T1 T → T" => (1 + t.cells(), t.cells());
        /// Discards the top.
        Pop "pop" Extension "T →" => (1, 0);
        /// Copies q cells from the address on top to the address below it.
        Mov(q: i64) "mov q" Extension "a a →" => (2, 0);
        /// Pushes the address of the first character of a constant text.
        Lca(text: Text) "lca text" Extension "→ a" => (0, 1);
        /// Pushes the address of the file `input`, `output`, `error` or `scratch`.
        Lfa(file: StandardFile) "lfa file" Extension "→ a" => (0, 1);
    }
    "Jumps" {
        /// Jumps to l.
        Ujp(l: Label) "ujp l" Book "→" => (0, 0);
        /// Jumps to l if the top is false.
        Fjp(l: Label) "fjp l" Book "b →" => (1, 0);
        /// Jumps to the instruction that lies as many places after l as the top says.
        Ixj(l: Label) "ixj l" Book "i →" => (1, 0);
        /// Leaves procedures for the label l of the frame `base(p, MP)`: restores that frame's MP and EP, and
        /// sets `SP := EP - k`, where k is the operand of its `sep`.
        Gto(p: i64, k: i64, l: Label) "gto p k l" Extension "→" => (0, 0);
        /// Stops the machine.
        Stp "stp" Book "→" => (0, 0);
        /// Stops the machine.
        Hlt "hlt" Antwerp "→" => (0, 0);
    }
    "Arrays" {
        /// Adds q times the index on top to the address below it. It wraps.
        Ixa(q: i64) "ixa q" Book "a i → a" => (2, 1);
        /// Checks that the top lies in p..q.
        Chk(p: i64, q: i64) "chk p q" Book "i → i" => (1, 1);
        /// Pushes cell q of the descriptor whose address lies two cells below the top.
        Ldd(q: i64) "ldd q" Book "a T1 T2 → a T1 T2 i" => (3, 4);
        /// Replaces the address on top by the q cells that start there.
        Movs(q: i64) "movs q" Book "a → T…" => (1, *q);
        /// Copies the elements of the array whose descriptor is at `MP + q` onto the stack, and points the
        /// descriptor at the copy.
        Movd(q: i64) "movd q" Book "→" => (0, 0);
        /// Checks the index on top against the bounds of dimension j, counted from 1, in the descriptor whose
        /// address lies three cells below it.
        Chd(j: i64) "chd j" Extension "a a i i → a a i i" => (4, 4);
        /// Completes the descriptor at `MP + q` from its n pairs of bounds and the element size g, and makes
        /// room on the stack for the elements.
        Ald(q: i64, n: i64, g: i64) "ald q n g" Extension "→" => (0, 0);
        /// Checks that the top is an index of the vector below it, whose first index is p.
        Chl(p: i64) "chl p" Extension "v i → v i" => (2, 2);
    }
    "The heap" {
        /// Takes as many cells from the heap as the top says, and stores their address at the address below.
        New "new" Book "a i →" => (2, 0);
        /// Gives back the cells that `new` took: as many as the top says, from the address below it.
        Dsp "dsp" Extension "a i →" => (2, 0);
        /// Checks that the pointer on top is not nil and, under `--checks all`, not dangling.
        Chn "chn" Extension "a → a" => (1, 1);
    }
    "Procedures" {
        /// Begins a frame: pushes the result cell, the static link `base(p, MP)`, MP, EP, and a cell for the
        /// return address.
        Mst(p: i64) "mst p" Book "→ frame" => (0, 5);
        /// Calls the procedure at l, whose parameters take p cells: `MP := SP - (p + 4)`; saves PC at `MP + 4`.
        Cup(p: i64, l: Label) "cup p l" Book "frame →" => (p.saturating_add(5), 0);
        /// Makes room for the static part of the frame: `SP := MP + p - 1`. The new cells hold 0.
        Ssp(p: i64) "ssp p" Book "→" => (0, 0);
        /// Reserves p cells for operands: `EP := SP + p`. It is an error if EP reaches NP.
        Sep(p: i64) "sep p" Book "→" => (0, 0);
        /// `ssp q` and `sep p` in one.
        Ent(p: i64, q: i64) "ent p q" Book "→" => (0, 0);
        /// Returns from a procedure: `SP := MP - 1`; restores PC, EP and MP.
        Retp "retp" Book "→" => (0, 0);
        /// Returns from a function, leaving its result on top: `SP := MP`; restores PC, EP and MP.
        Retf "retf" Book "→" => (0, 0);
        /// As `mst`, with the static link of the formal procedure at `base(p, MP) + q`.
        Mstf(p: i64, q: i64) "mstf p q" Book "→ frame" => (0, 5);
        /// Points MP at the new frame, whose parameters take p cells: `MP := SP - (p + 4)`.
        Smp(p: i64) "smp p" Book "frame →" => (p.saturating_add(5), 0);
        /// Saves PC at `MP + 4`, and calls the formal procedure at `base(p, STORE[MP + 2]) + q`.
        Cupi(p: i64, q: i64) "cupi p q" Book "→" => (0, 0);
        /// Calls a standard procedure.
        Csp(name: StandardProcedure) "csp name" Extension "arguments → result" => name.stack_effect();
        /// As `csp`, but a failure of input or output is kept for `ioresult` and the program goes on.
        Csq(name: StandardProcedure) "csq name" Extension "arguments → result" => name.stack_effect();
    }
    "Sets" {
        /// The set with one member, which must lie in 0..255.
        Sgs "sgs" Extension "i → s" => (1, 4);
        /// The set of a range. Unless it is empty, it must lie in 0..255.
        Rgs "rgs" Extension "i i → s" => (2, 4);
        /// Union.
        Uni "uni" Extension "s s → s" => (8, 4);
        /// Intersection.
        Int "int" Extension "s s → s" => (8, 4);
        /// Difference.
        Dif "dif" Extension "s s → s" => (8, 4);
        /// Whether the integer is a member. One outside 0..255 is not.
        Inn "inn" Extension "i s → b" => (5, 1);
        /// Checks that every member lies in p..q.
        Chs(p: i64, q: i64) "chs p q" Extension "s → s" => (4, 4);
    }
    "Simple input and output" {
        /// Reads a value from `input`, after any white space.
        In(t: Type) "in T" Antwerp "→ T" => (0, 1);
        /// Writes the top to `output`, with no padding.
        Out(t: Type) "out T" Antwerp "T →" => (1, 0);
        /// Writes a real with as many decimals as the top says.
        OutFixed "out r i" Antwerp "r i →" => (2, 0);
    }
    "Bookkeeping for --checks all" {
        /// Makes q cells undefined.
        Und(q: i64) "und q" Extension "a →" => (1, 0);
        /// Checks that variant k of the record's variant part w is active.
        Chv(w: VariantPartId, k: i64) "chv w k" Extension "a → a" => (1, 1);
        /// Makes variant k of a variant part w that has no tag field the active one.
        Act(w: VariantPartId, k: i64) "act w k" Extension "a → a" => (1, 1);
        /// Stores the top in the tag field of the record's variant part w. If that selects another variant,
        /// the cells of the part become undefined.
        Stg(w: VariantPartId) "stg w" Extension "a T →" => (2, 0);
        /// Notes that `new` made the pointer's variable for variant k of part w alone.
        Fix(w: VariantPartId, k: i64) "fix w k" Extension "a → a" => (1, 1);
        /// Checks that `dispose` names the variant k of part w that `new` named, if `new` named any.
        Unf(w: VariantPartId, k: i64) "unf w k" Extension "a → a" => (1, 1);
        /// Checks that the heap variable may be used as a whole: `new` named no variant for it.
        Chw "chw" Extension "a → a" => (1, 1);
        /// Notes that this frame holds a reference into the heap variable or file buffer that starts here.
        Ref "ref" Extension "a → a" => (1, 1);
        /// Notes that this frame holds a reference into the active variant of the record's variant part w.
        Pin(w: VariantPartId) "pin w" Extension "a → a" => (1, 1);
        /// Releases all but the first p of the references that this frame holds.
        Rel(p: i64) "rel p" Extension "→" => (0, 0);
    }
}
