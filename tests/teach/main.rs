//! The teaching tools, through the command line.

mod compare;
mod debugger;
mod documents;
mod every_program;
mod explain;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn pascalc(folder: &Path, arguments: &[&str], input: &str) -> Outcome {
    let mut child = Command::new(env!("CARGO_BIN_EXE_pascalc"))
        .args(arguments)
        .current_dir(folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // pascalc may end without reading.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome { status: output.status.code().unwrap(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
}

/// Runs pascalc in a new folder that holds some files.
fn with_files(files: &[(&str, &str)], arguments: &str, input: &str) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    pascalc(folder.path(), &arguments.split(' ').collect::<Vec<_>>(), input)
}

/// The files, the command and all that it printed, for a snapshot.
fn transcript(files: &[(&str, &str)], arguments: &str, input: &str) -> String {
    let Outcome { status, stdout, stderr } = with_files(files, arguments, input);
    let sources: String = files.iter().map(|(name, text)| format!("--- {name}\n{}\n", text.trim_end())).collect();
    format!("{sources}--- pascalc {arguments}: status {status}\n{stderr}{stdout}")
}

/// The files with an extension in a folder and below it, in order.
fn files_in(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let mut files = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(files_in(&path, extension));
        } else if path.extension().is_some_and(|other| other == extension) {
            files.push(path);
        }
    }
    files.sort();
    files
}
