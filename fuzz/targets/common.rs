//! What the targets share. A panic, a signal, a hang or too much memory is a finding in each of them.

use pascalc::fuzzing::{self, Course};
use pascalc::{Engine, Outcome, Program, RunOptions};

const INPUT: &str = "3 -7 2.5e1\nsome words\n99999999999999999999\n";

fn limits() -> RunOptions {
    RunOptions::new().max_steps(5_000).max_memory(1 << 20).max_output(1 << 16).seed(1)
}

pub fn run(program: &Program, engine: Engine) -> Outcome {
    program.run(INPUT, &limits().engine(engine))
}

pub fn run_course(course: Course, file: &[u8]) {
    let _ = fuzzing::run_course(course, file, INPUT.as_bytes(), &limits());
}
