//! What can go wrong with a file, and the number that `ioresult` gives for it.

use std::io;

#[derive(Clone, Debug, PartialEq)]
pub struct FileFault {
    pub file: super::Name,
    pub problem: Problem,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Problem {
    /// The file has no name, and was never written either.
    Unnamed,
    NotOpen,
    StillOpen,
    NotForReading,
    NotForWriting,
    /// A text file where a typed one is needed, or the reverse.
    WrongKind,
    PastEnd,
    NoSuchPosition(i64),
    NotAnInteger(String),
    NotAReal(String),
    NumberTooLarge(String),
    /// The name leads out of the directories that the program may use.
    Outside,
    NoDirectory,
    /// A typed file that does not start with our header.
    Foreign,
    NewerVersion(u32),
    OtherType {
        found: String,
        wanted: String,
    },
    CutShort,
    /// Temporary files live in memory, and `--max-memory` bounds them.
    TooLarge,
    System(io::ErrorKind, String),
}

impl Problem {
    /// Free Pascal's number, or the nearest that it has.
    pub fn code(&self) -> i64 {
        match self {
            Problem::System(io::ErrorKind::NotFound, _) => 2,
            Problem::System(io::ErrorKind::InvalidFilename, _) | Problem::NoDirectory => 3,
            Problem::System(io::ErrorKind::StorageFull, _) | Problem::TooLarge => 101,
            Problem::System(..) | Problem::Outside => 5,
            Problem::WrongKind => 6,
            Problem::PastEnd | Problem::CutShort => 100,
            Problem::Foreign | Problem::NewerVersion(_) | Problem::OtherType { .. } => 100,
            Problem::Unnamed | Problem::StillOpen => 102,
            Problem::NotOpen => 103,
            Problem::NotForReading => 104,
            Problem::NotForWriting => 105,
            Problem::NotAnInteger(_) | Problem::NotAReal(_) | Problem::NumberTooLarge(_) => 106,
            Problem::NoSuchPosition(_) => 218,
        }
    }
}

impl From<io::Error> for Problem {
    fn from(error: io::Error) -> Problem {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Problem::TooLarge,
            kind => Problem::System(kind, error.to_string()),
        }
    }
}
