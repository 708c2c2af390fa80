//! Reading source text, syntax errors, units, and the library written in Pascal.

mod encodings;
mod limits;
mod messages;
mod programs;
mod units;

use std::path::{Path, PathBuf};
use std::process::Command;

struct Outcome {
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

/// Writes the files into a new folder, and runs pascalc there on the first.
fn pascalc(files: &[(&str, &[u8])], flags: &[&str]) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut command = Command::new(env!("CARGO_BIN_EXE_pascalc"));
    let output = command.current_dir(&folder).arg(files[0].0).args(["--color", "never"]).args(flags).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/syntax").join(name)
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap().replace('\r', "")
}
