//! The code-generation schemes.

pub mod derivation;
