//! Reading source text, syntax errors, units, and the library written in Pascal.

#[path = "../common/mod.rs"]
pub mod common;
mod encodings;
mod limits;
mod messages;
mod programs;
mod units;

use std::path::PathBuf;

use common::{Folder, Outcome, files, read, root};

/// Writes the files into a new folder, and runs pascalc there on the first.
fn pascalc(files: &[(&str, &[u8])], flags: &[&str]) -> Outcome {
    Folder::with(files).pascalc(&[&[files[0].0, "--color", "never"], flags].concat(), "")
}

fn fixture(name: &str) -> PathBuf {
    root().join("tests/syntax").join(name)
}
