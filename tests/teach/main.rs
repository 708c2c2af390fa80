//! The teaching tools, through the command line.

#[path = "../common/mod.rs"]
pub mod common;
mod compare;
mod debugger;
mod documents;
mod every_program;
mod explain;

use common::{Folder, Outcome, files, pascalc, root};

/// Runs pascalc in a new folder that holds some files.
fn with_files(files: &[(&str, &str)], arguments: &str, input: &str) -> Outcome {
    Folder::with(files).pascalc(&arguments.split(' ').collect::<Vec<_>>(), input)
}

/// The files, the command and all that it printed, for a snapshot.
fn transcript(files: &[(&str, &str)], arguments: &str, input: &str) -> String {
    let Outcome { status, stdout, stderr } = with_files(files, arguments, input);
    let sources: String = files.iter().map(|(name, text)| format!("--- {name}\n{}\n", text.trim_end())).collect();
    format!("{sources}--- pascalc {arguments}: status {status}\n{stderr}{stdout}")
}
