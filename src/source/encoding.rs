//! From the bytes of a file, however an editor saved them, to text.

/// An 8-bit code page, in which each letter is one `char`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodePage {
    Windows(&'static encoding_rs::Encoding),
    Dos(u16),
}
