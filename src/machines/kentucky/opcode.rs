//! Kentucky's instruction set, described once for the loader, the disassembler and the emitter.

/// A row reads: meaning; variant = code, mnemonic, the names that the course's disassembler gives its operands.
macro_rules! opcodes {
    ($($(#[doc = $meaning:literal])+ $name:ident = $code:literal $mnemonic:literal $operands:tt;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Opcode {$($(#[doc = $meaning])+ $name = $code,)+}

        impl Opcode {
            pub const ALL: &[Opcode] = &[$(Opcode::$name,)+];

            #[inline(always)]
            pub fn of(word: i32) -> Option<Opcode> {
                match word {
                    $($code => Some(Opcode::$name),)+
                    _ => None,
                }
            }

            pub fn mnemonic(self) -> &'static str {
                match self {$(Opcode::$name => $mnemonic,)+}
            }

            pub fn operands(self) -> &'static [&'static str] {
                match self {$(Opcode::$name => &$operands,)+}
            }

            pub fn meaning(self) -> &'static str {
                match self {$(Opcode::$name => concat!($($meaning),+).trim_ascii(),)+}
            }
        }
    };
}

opcodes! {
    /// Adds two integers.
    IAdd = 1 "I_Add" [];
    /// Gives the top if the word below it is not zero, and else zero.
    And = 2 "And" [];
    /// Pops, and jumps if that was zero.
    Arrow = 3 "Arrow" ["addr"];
    /// Stores k values at the k addresses that lie below them, the deepest first.
    IAssign = 4 "I_Assign" ["words"];
    /// Jumps.
    Bar = 5 "Bar" ["addr"];
    /// Begins a frame with the static link, b and the return address, points b at it, and jumps.
    Call = 6 "Call" ["lev", "addr"];
    /// Pushes an integer.
    IConstant = 7 "I_Constant" ["value"];
    /// Divides two integers, toward zero.
    IDivide = 8 "I_Divide" [];
    /// Returns, and leaves the arguments on the stack.
    EndProc = 9 "EndProc" [];
    /// Stops the machine.
    EndProg = 10 "EndProg" [];
    /// 1 if two integers are equal, and else 0.
    IEqual = 11 "I_Equal" [];
    /// Fails, because no branch of an `if` applies.
    Fi = 12 "Fi" ["lineno"];
    /// 1 if the integer below the top is greater than the top, and else 0.
    IGreater = 13 "I_Greater" [];
    /// Checks that the index on top lies between 1 and the bound, and adds it, less 1, to the address below.
    Index = 14 "Index" ["bound", "lineno"];
    /// 1 if the integer below the top is less than the top, and else 0.
    ILess = 15 "I_Less" [];
    /// Changes the sign of an integer.
    IMinus = 16 "I_Minus" [];
    /// The remainder of `I_Divide`, with the sign of the dividend.
    IModulo = 17 "I_Modulo" [];
    /// Multiplies two integers.
    IMultiply = 18 "I_Multiply" [];
    /// 1 if the top is zero, and else 0.
    Not = 19 "Not" [];
    /// Gives the word below the top if that is not zero, and else the top.
    Or = 20 "Or" [];
    /// Makes room for a procedure's variables, and jumps to its body.
    Proc = 21 "Proc" ["varlen", "addr"];
    /// Makes the main frame, right after the program, and jumps to the body.
    Prog = 22 "Prog" ["varlen", "addr"];
    /// Reads k integers, one a line, into k addresses, the deepest first.
    IRead = 23 "I_Read" ["words"];
    /// Subtracts the integer on top from the one below it.
    ISubtract = 24 "I_Subtract" [];
    /// Replaces the address on top by the word stored there.
    IValue = 25 "I_Value" [];
    /// Follows static links, and pushes the address of a word of that frame.
    IVariable = 26 "I_Variable" ["lev", "disp"];
    /// Writes k integers, the deepest first, and ends the line.
    IWrite = 27 "I_Write" ["words"];
    /// Converts the integer on top to a real.
    IToR = 28 "I_To_R" [];
    /// 1 unless the integer below the top is less than the top. The course's own machine lacks it.
    IGreaterEq = 29 "I_GreaterEq" [];
    /// 1 unless the integer below the top is greater than the top. The course's own machine lacks it.
    ILessEq = 30 "I_LessEq" [];
    /// Adds two reals.
    RAdd = 31 "R_Add" [];
    /// The same as `I_Assign`.
    RAssign = 34 "R_Assign" ["words"];
    /// Pushes a real.
    RConstant = 37 "R_Constant" ["value"];
    /// Divides two reals. A zero divisor is no error.
    RDivide = 38 "R_Divide" [];
    /// 1 if two reals are equal, and else 0.
    REqual = 41 "R_Equal" [];
    /// 1 if the real below the top is greater than the top, and else 0.
    RGreater = 43 "R_Greater" [];
    /// 1 if the real below the top is less than the top, and else 0.
    RLess = 45 "R_Less" [];
    /// Changes the sign of a real.
    RMinus = 46 "R_Minus" [];
    /// Multiplies two reals.
    RMultiply = 48 "R_Multiply" [];
    /// Reads k reals, one a line, into k addresses, the deepest first.
    RRead = 53 "R_Read" ["words"];
    /// Subtracts the real on top from the one below it.
    RSubtract = 54 "R_Subtract" [];
    /// The same as `I_Value`.
    RValue = 55 "R_Value" [];
    /// The same as `I_Variable`.
    RVariable = 56 "R_Variable" ["lev", "disp"];
    /// Writes k reals with three decimals, the deepest first, and ends the line.
    RWrite = 57 "R_Write" ["words"];
    /// Cuts the real on top toward zero.
    RToI = 58 "R_To_I" [];
    /// Exchanges the top and the word below it.
    Swap = 59 "Swap" [];
    /// The same as `Jr_if_False`.
    RDo = 60 "R_Do" ["by"];
    /// Pops, and jumps if that was not zero.
    JmpIfTrue = 61 "Jmp_if_True" ["to"];
    /// Pops, and jumps if that was zero.
    JmpIfFalse = 62 "Jmp_if_False" ["to"];
    /// Pops, and if that was not zero jumps by a distance, counted from this instruction.
    JrIfTrue = 63 "Jr_if_True" ["by"];
    /// Pops, and if that was zero jumps by a distance, counted from this instruction.
    JrIfFalse = 64 "Jr_if_False" ["by"];
    /// Jumps by a distance, counted from this instruction.
    Jr = 65 "Jr" ["by"];
    /// Jumps.
    Jmp = 66 "Jmp" ["to"];
    /// Returns, and drops k arguments.
    EndPProc = 67 "EndPProc" ["args"];
    /// Reads k bytes into k addresses, the deepest first. The end of the input gives 0.
    CRead = 68 "C_Read" ["chars"];
    /// Writes k bytes, the deepest first.
    CWrite = 69 "C_Write" ["chars"];
}

impl Opcode {
    /// The course's assembler takes any letter case.
    pub fn named(mnemonic: &str) -> Option<Opcode> {
        Opcode::ALL.iter().copied().find(|opcode| opcode.mnemonic().eq_ignore_ascii_case(mnemonic))
    }

    /// In words, with the operands.
    pub fn size(self) -> usize {
        1 + self.operands().len()
    }

    /// The instruction as assembly text.
    pub fn text(self, operands: &[i32]) -> String {
        let operands = self.operands().iter().zip(operands).map(|(name, &word)| match self {
            // Only its point tells the assembler that a number is a real.
            Opcode::RConstant => match f32::from_bits(word as u32) {
                number if !number.is_finite() => format!(" {name}:{word}"),
                number if number.fract() == 0.0 => format!(" {name}:{number}.0"),
                number => format!(" {name}:{number}"),
            },
            _ => format!(" {name}:{word}"),
        });
        std::iter::once(self.mnemonic().to_owned()).chain(operands).collect()
    }
}
