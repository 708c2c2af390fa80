//! What the test programs share: running the `pascalc` command, and finding the project's files.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use tempfile::TempDir;

pub const PASCALC: &str = env!("CARGO_BIN_EXE_pascalc");

/// How a run of the command ended.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// Runs pascalc in a folder. A run that a signal ends fails the test.
pub fn pascalc(folder: &Path, arguments: &[&str], input: &str) -> Outcome {
    let mut command = Command::new(PASCALC);
    command.args(arguments).current_dir(folder).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // pascalc may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let status = output.status.code().unwrap_or_else(|| panic!("{arguments:?}: {}\n{stderr}", output.status));
    Outcome { status, stdout, stderr }
}

/// A working directory that lasts as long as this value.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, impl AsRef<[u8]>)]) -> Folder {
        let folder = Folder(TempDir::new().unwrap());
        files.iter().for_each(|(name, bytes)| folder.write(name, bytes));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path().join(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path().join(name)).unwrap()
    }

    pub fn pascalc(&self, arguments: &[&str], input: &str) -> Outcome {
        pascalc(self.path(), arguments, input)
    }
}

pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files with an extension in a folder of the project and below it, in order. There must be some.
pub fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let mut found = Vec::new();
    let mut waiting = vec![root().join(&folder)];
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|other| other == extension) {
            found.push(path);
        }
    }
    assert!(!found.is_empty(), "{} has no .{extension} files", folder.as_ref().display());
    found.sort();
    found
}

/// A text file, without the CRs that git may have added on Windows.
pub fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace('\r', "")
}
