//! The command itself: its help, where it reads and writes, and how it ends when the world does not play along.

#[path = "../common/mod.rs"]
pub mod common;
mod endings;
mod formats;
mod manual;
mod messages;

use std::fs;
use std::process::{Command, Output, Stdio};

const HELLO: &str = "program hello; begin writeln('hello') end.";

/// A working directory that holds `prog.pas`.
struct Folder(common::Folder);

impl Folder {
    fn with(source: &str) -> Folder {
        Folder(common::Folder::with(&[("prog.pas", source)]))
    }

    fn write(&self, name: &str, text: &str) {
        self.0.write(name, text);
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8(self.0.read(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(common::PASCALC);
        command
            .current_dir(self.0.path())
            .args(arguments.split_whitespace())
            .stdin(Stdio::null())
            .env_remove("NO_COLOR");
        command
    }

    fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// What a run that must succeed prints.
    #[track_caller]
    fn output(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert_ends(&output, 0, "");
        String::from_utf8(output.stdout).unwrap()
    }
}

#[track_caller]
fn assert_ends(output: &Output, status: i32, words: &str) {
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.code() == Some(status) && message.contains(words), "{}: {message}", output.status);
}

#[test]
fn a_dash_reads_the_source_or_the_listing_from_standard_input() {
    let folder = Folder::with("var n: integer; begin read(n); writeln(100 div n) end.");
    folder.output("prog.pas --emit-pcode -o prog.p");
    folder.write("four", "4");
    let run =
        |file: &str, flags| folder.command(flags).stdin(fs::File::open(folder.0.path().join(file)).unwrap()).output();
    for file in ["prog.pas", "prog.p"] {
        assert_eq!(run(file, "- --run --input four").unwrap().stdout, b"25\n");
    }
    assert_ends(&run("prog.pas", "- --run").unwrap(), 3, "stdin:1:");
}

#[test]
fn a_pipe_gets_no_colour_unless_it_is_asked_for() {
    let folder = Folder::with("begin x := 1 end.");
    assert!(!folder.run("prog.pas").stderr.contains(&0x1b));
    assert!(folder.command("prog.pas --color always").env("NO_COLOR", "1").output().unwrap().stderr.contains(&0x1b));
}
