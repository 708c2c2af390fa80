//! The standard procedures that `csp` calls: what Pascal cannot write in Pascal.
//!
//! A file variable is one cell for the machine, followed by its buffer variable. A file is passed
//! by its address, and always first.

use super::Type;

/// A row reads: meaning; variant, name, argument letters => result letter.
macro_rules! standard_procedures {
    ($($group:literal {$(
        $(#[doc = $meaning:literal])+
        $variant:ident $name:literal $arguments:literal => $result:literal;
    )+})+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum StandardProcedure {$($($(#[doc = $meaning])+ $variant,)+)+}

        pub static STANDARD_PROCEDURES: &[Signature] = &[$($(Signature {
            procedure: StandardProcedure::$variant,
            group: $group,
            name: $name,
            arguments: $arguments,
            result: $result,
            meaning: concat!($($meaning),+).trim_ascii(),
        },)+)+];
    };
}

#[derive(Debug)]
pub struct Signature {
    pub procedure: StandardProcedure,
    pub group: &'static str,
    pub name: &'static str,
    /// A type letter for each argument, in the order pushed.
    pub arguments: &'static str,
    /// A type letter, or nothing.
    pub result: &'static str,
    pub meaning: &'static str,
}

impl StandardProcedure {
    pub fn named(name: &str) -> Option<StandardProcedure> {
        STANDARD_PROCEDURES.iter().find(|signature| signature.name == name).map(|signature| signature.procedure)
    }

    pub fn signature(self) -> &'static Signature {
        &STANDARD_PROCEDURES[self as usize]
    }

    pub fn result(self) -> Option<Type> {
        self.signature().result.chars().next().and_then(Type::from_letter)
    }

    /// Whether its first argument is a file that it reads, writes, opens or closes.
    pub fn uses_file(self) -> bool {
        matches!(self.signature().group, "Writing text" | "Reading text" | "Files")
            && !matches!(self, Self::Bind | Self::Assign | Self::IoResult)
    }

    /// Whether `csq` can keep its failure for `ioresult`.
    pub fn sets_ioresult(self) -> bool {
        self.uses_file() || matches!(self, Self::ChangeDirectory | Self::MakeDirectory | Self::RemoveDirectory)
    }

    pub fn stack_effect(self) -> (i64, i64) {
        (self.signature().arguments.len() as i64, self.signature().result.len() as i64)
    }
}

standard_procedures! {
    "Writing text" {
        /// Writes an integer in a field of the given width.
        WriteInteger "wri" "aii" => "";
        /// Writes a real in exponent form, in a field of the given width.
        WriteReal "wrr" "ari" => "";
        /// Writes a real in fixed-point form, with the given width and number of decimals.
        WriteFixed "wrf" "arii" => "";
        /// Writes a character in a field of the given width.
        WriteCharacter "wrc" "aci" => "";
        /// Writes a Boolean in a field of the given width.
        WriteBoolean "wrb" "abi" => "";
        /// Writes an array of characters, given its address, its length and the width.
        WriteCharacters "wrs" "aaii" => "";
        /// Writes a string in a field of the given width.
        WriteString "wrv" "avi" => "";
        /// Ends the line.
        WriteLine "wln" "a" => "";
        /// Ends the line if one is begun, and starts a new page.
        Page "pag" "a" => "";
    }
    "Reading text" {
        /// Reads an integer.
        ReadInteger "rdi" "a" => "i";
        /// Reads a real.
        ReadReal "rdr" "a" => "r";
        /// Reads a character.
        ReadCharacter "rdc" "a" => "c";
        /// Reads the rest of the line, but no more than the given number of characters.
        ReadString "rdv" "ai" => "v";
        /// Skips past the next line end.
        ReadLine "rln" "a" => "";
        /// Whether the file is at a line end.
        EndOfLine "eln" "a" => "b";
    }
    "Files" {
        /// Opens a text file for reading.
        ResetText "rst" "a" => "";
        /// Empties a text file and opens it for writing.
        RewriteText "rwt" "a" => "";
        /// Opens a text file for writing at its end.
        AppendText "apt" "a" => "";
        /// Opens a typed file for reading, given the cells in an element and the element type's signature.
        Reset "rsf" "aiv" => "";
        /// Empties a typed file and opens it for writing, given the same.
        Rewrite "rwf" "aiv" => "";
        /// Whether the file is at its end.
        EndOfFile "eof" "a" => "b";
        /// The address of the buffer variable, which is filled only now.
        Buffer "buf" "a" => "a";
        /// As `buf`, for `read`: there must be an element to read.
        Element "elm" "a" => "a";
        /// Moves to the next element.
        Get "get" "a" => "";
        /// Writes the buffer variable.
        Put "put" "a" => "";
        /// Binds a file of the program heading to the command-line argument of that number, if there is one.
        Bind "bnd" "ai" => "";
        /// Gives the file a name. The empty name means the console.
        Assign "asg" "av" => "";
        /// Closes the file.
        Close "cls" "a" => "";
        /// Writes out what is waiting to be written.
        Flush "fls" "a" => "";
        /// Deletes the file.
        Erase "era" "a" => "";
        /// Renames the file.
        Rename "ren" "av" => "";
        /// Moves to an element, counted from 0.
        Seek "sek" "ai" => "";
        /// The number of the current element, counted from 0.
        Position "fps" "a" => "i";
        /// The number of elements.
        Size "fsz" "a" => "i";
        /// Cuts the file off at the current element.
        Truncate "trn" "a" => "";
        /// The number of the failure that `csq` kept, or 0. It is then forgotten.
        IoResult "ior" "" => "i";
    }
    "Directories" {
        /// Makes names of files count from this directory.
        ChangeDirectory "cdr" "v" => "";
        /// Makes a directory.
        MakeDirectory "mkd" "v" => "";
        /// Removes an empty directory.
        RemoveDirectory "rmd" "v" => "";
        /// The directory that names of files count from.
        CurrentDirectory "cwd" "" => "v";
    }
    "Mathematics" {
        /// The sine.
        Sin "sin" "r" => "r";
        /// The cosine.
        Cos "cos" "r" => "r";
        /// The arc tangent.
        Arctan "atn" "r" => "r";
        /// The exponential function.
        Exp "exp" "r" => "r";
        /// The natural logarithm.
        Ln "log" "r" => "r";
        /// The square root.
        Sqrt "sqt" "r" => "r";
        /// The nearest integer. A half goes away from zero under `iso`, and to the even one under `extended`.
        Round "rnd" "r" => "i";
        /// The next 32 bits from the Mersenne Twister.
        Random "ran" "" => "i";
        /// Seeds the Mersenne Twister.
        Seed "sed" "i" => "";
        /// A seed that differs from run to run, unless `--seed` gives it.
        FreshSeed "fsd" "" => "i";
    }
    "Strings and growable arrays" {
        /// The string of one character.
        StringOf "one" "c" => "v";
        /// A new string: two joined.
        Concatenate "cat" "vv" => "v";
        /// Compares two strings: -1, 0 or 1.
        Compare "cmp" "vv" => "i";
        /// Compares two arrays of characters of the given length: -1, 0 or 1.
        CompareCharacters "cpa" "aai" => "i";
        /// Copies a string into a `string[n]` variable, given n. It is cut to fit.
        StoreShort "sts" "avi" => "";
        /// Appends to a `string[n]` variable, given n. It is cut to fit.
        AppendShort "aps" "avi" => "";
        /// Appends to an unbounded string variable, in place unless its vector is shared.
        Append "app" "av" => "";
        /// Makes a vector safe to keep in a second variable: one on the heap is marked as shared, and a
        /// `string[n]` is copied.
        Share "sha" "v" => "v";
        /// Marks as shared each vector that the given number of cells refer to, and leaves their address.
        ShareAll "shm" "ai" => "a";
        /// The string in a variable, after giving the variable a copy of its own if it was shared.
        Own "own" "a" => "v";
        /// Sets the length of the vector in a variable, given the length and the cells in an element. A shared
        /// vector is copied first, and new elements hold 0.
        SetLength "len" "aii" => "";
        /// A new vector: part of another, given the first element counted from 0, the count and the cells in
        /// an element. What lies outside the vector is left out.
        Slice "sub" "viii" => "v";
        /// What was written to the file `scratch`, which is then empty.
        TakeScratch "tak" "" => "v";
        /// The integer that a string spells. It stores 0 at the address, or the position of the first wrong
        /// character.
        ParseInteger "vli" "va" => "i";
        /// The same for a real.
        ParseReal "vlr" "va" => "r";
    }
    "The store and the world" {
        /// Copies the given number of cells from the second address to the first.
        Move "mvn" "aai" => "";
        /// Sets the given number of cells to a value.
        Fill "fil" "aii" => "";
        /// Ends the program with an exit status.
        Halt "ext" "i" => "";
        /// Fails, because no `case` label matches the value.
        NoCase "cas" "i" => "";
        /// Fails with a message.
        Fail "err" "v" => "";
        /// The number of command-line arguments.
        ArgumentCount "agc" "" => "i";
        /// A command-line argument, counted from 1; 0 is the program's name.
        Argument "arg" "i" => "v";
        /// The milliseconds since 1970 began.
        Clock "clk" "" => "i";
    }
    "The screen and the keyboard" {
        /// From now on, writes to the screen in the colours that the cell at the address names.
        StartCrt "crt" "a" => "";
        /// The next key, which is not shown. A special key gives 0 and then its code.
        ReadKey "key" "" => "c";
        /// Whether a key is waiting.
        KeyPressed "kpr" "" => "b";
        /// Waits so many milliseconds, if there is a screen.
        Delay "dly" "i" => "";
        /// Keeps text within a window, given its left, top, right and bottom edges, counted from 1.
        Window "win" "iiii" => "";
        /// Moves the cursor to a column and a row of the window.
        GoTo "gxy" "ii" => "";
        /// Clears the window.
        ClearWindow "clw" "" => "";
        /// Clears the rest of the cursor's row.
        ClearLine "cll" "" => "";
        /// Inserts a row at the cursor, given 1, or deletes one, given -1.
        ShiftLines "shf" "i" => "";
        /// Shows or hides the cursor.
        ShowCursor "cur" "b" => "";
        /// The cursor's column in the window.
        Column "col" "" => "i";
        /// The cursor's row in the window.
        Row "row" "" => "i";
        /// The number of columns on the screen.
        ScreenWidth "scw" "" => "i";
        /// The number of rows on the screen.
        ScreenHeight "sch" "" => "i";
    }
}
