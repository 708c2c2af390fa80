//! A compiler from Pascal to the P-code of Wilhelm and Maurer's *Compiler Design*, with the P-machine built in.

#[doc(hidden)]
pub mod cli;
mod codegen;
mod compile;
mod machines;
mod pcode;
mod sema;
mod source;
mod syntax;
mod teach;
mod vm;
