//! What the targets in `fuzz/` need beyond the public API. It exists only in their build.

pub use crate::machines::Course;

use super::{Outcome, Rejected, RunOptions, run};
use crate::machines::{self, Form, Options};

/// Loads a file for a course's machine and runs it.
pub fn run_course(course: Course, file: &[u8], input: &[u8], options: &RunOptions) -> Result<Outcome, Rejected> {
    machines::recognise(file);
    let loaded = machines::load(course, "fuzz", file).map_err(|(sources, errors)| Rejected::new(&errors, &sources))?;
    loaded.to_file(Form::Text);
    Ok(run::capture(input, options, loaded.sources(), |host| loaded.start(host, Options::default()).run()))
}
