//! Loading and running the course machines' files. Emitting is tested through the command, in `tests/machines`.

mod antwerp;
mod damage;
mod kentucky;
mod madrid;
mod recognise;
mod uco;

use super::{Course, Form, Options, load};
use crate::source::render_text;
use crate::vm::{Ending, Host, Limits};

const LIMITS: Limits = Limits { max_steps: Some(100_000), max_memory: 1 << 20 };
const QUIET: Options = Options { is_quiet: true, cells: 100 };

/// What a file prints, and all messages about it.
fn run_with(course: Course, file: &[u8], input: &str, options: Options) -> (String, String) {
    let (mut output, sources, mut messages);
    output = Vec::new();
    match load(course, "test", file) {
        Ok(loaded) => {
            (sources, messages) = (loaded.sources().clone(), loaded.warnings.clone());
            let mut host = Host::new(input.as_bytes(), &mut output);
            host.limits = LIMITS;
            if let Ending::Failed(error) = loaded.start(host, options).run() {
                messages.push(*error);
            }
        }
        Err(rejection) => (sources, messages) = rejection,
    }
    let messages = messages.iter().map(|message| render_text(message, &sources, false)).collect();
    (output.iter().map(|&byte| char::from(byte)).collect(), messages)
}

/// In the files of these tests, `|` stands for a line end.
fn lines(text: &str) -> String {
    text.replace('|', "\n")
}

/// The output of a file that must run to its end without a message.
#[track_caller]
fn output(course: Course, text: &str, input: &str) -> String {
    let (output, messages) = run_with(course, lines(text).as_bytes(), input, QUIET);
    assert_eq!(messages, "", "in {text}");
    output
}

/// Each file above what is said about it.
fn messages(course: Course, files: &[&str]) -> String {
    let report = |text: &&str| {
        let messages = run_with(course, lines(text).as_bytes(), "", QUIET).1;
        assert_ne!(messages, "", "in {text}");
        format!("===== {text}\n{messages}")
    };
    files.iter().map(report).collect()
}
