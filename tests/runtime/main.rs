//! The machine as its users meet it: programs run by the `pascalc` command.

mod checks;
mod faults;
mod files;
mod memory;
#[cfg(unix)]
mod terminal;
mod text;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

/// A working directory with a program in it. Its parent is ours too, to stand for the world outside.
struct Sandbox {
    root: TempDir,
    program: &'static str,
}

struct Run {
    status: i32,
    out: Vec<u8>,
    err: String,
}

impl Sandbox {
    fn new(source: impl AsRef<[u8]>) -> Sandbox {
        Sandbox::named("prog.pas", source)
    }

    fn named(program: &'static str, source: impl AsRef<[u8]>) -> Sandbox {
        let sandbox = Sandbox { root: TempDir::new().unwrap(), program };
        fs::create_dir(sandbox.path("")).unwrap();
        sandbox.write(program, source);
        sandbox
    }

    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join("work").join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn command(&self, flags: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pascalc"));
        command.current_dir(self.path("")).args([self.program, "--run"]).args(flags.split_whitespace());
        command
    }

    fn run(&self, flags: &str, input: impl AsRef<[u8]>) -> Run {
        self.write("../input", input);
        let output = self.command(flags).stdin(fs::File::open(self.path("../input")).unwrap()).output().unwrap();
        let err = String::from_utf8(output.stderr).unwrap();
        Run { status: output.status.code().expect("no signal"), out: output.stdout, err }
    }

    /// What a run that must succeed prints.
    #[track_caller]
    fn output(&self, flags: &str, input: impl AsRef<[u8]>) -> String {
        let run = self.run(flags, input);
        assert_eq!(run.status, 0, "{}", run.err);
        String::from_utf8(run.out).unwrap()
    }

    /// The program, and below it the message of a run that must fail.
    #[track_caller]
    fn failure(&self, flags: &str, input: &str) -> String {
        let run = self.run(flags, input);
        assert_eq!(run.status, 3, "{}", run.err);
        let source = String::from_utf8(self.read(self.program)).unwrap();
        let input = if input.is_empty() { String::new() } else { format!(" <<< {input:?}") };
        let error = &run.err[run.err.find("error[").expect("a message")..];
        format!("{source}\n\n$ {}{input}\n{error}", format!("pascalc {} --run {flags}", self.program).trim_end())
    }
}

#[track_caller]
fn output(source: &str, flags: &str, input: &str) -> String {
    Sandbox::new(source).output(flags, input)
}

/// A test for each row, whose snapshot shows the program above its run-time error.
macro_rules! failures {
    ($file:literal: $($name:ident, $flags:literal, $input:literal, $source:literal;)+) => {$(
        #[test]
        fn $name() {
            let failure = crate::Sandbox::named($file, $source).failure($flags, $input);
            insta::with_settings!({ omit_expression => true }, { insta::assert_snapshot!(failure) });
        }
    )+};
}
use failures;
