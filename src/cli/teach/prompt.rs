//! The debugger's prompt: with line editing at a terminal, and else reading commands from a pipe.

use std::io::{self, BufRead, IsTerminal, Read, Write};

use rustyline::error::ReadlineError;
use rustyline::{Behavior, Config, DefaultEditor};

use super::streams::Transcript;
use super::watch::{Start, transcribing_host};
use crate::cli::console::Status;
use crate::cli::flags::Flags;
use crate::cli::interrupt::interrupt_flag;
use crate::teach::debugger::{Debugger, Reply};
use crate::vm::Ending;

const PROMPT: &str = "(pascalc) ";

/// No command is near this length; a longer line is taken in pieces.
const LONGEST_COMMAND: u64 = 4096;

pub fn debug(flags: &Flags, start: Start) -> Result<Status, Status> {
    let config = Config::builder().auto_add_history(true).behavior(Behavior::PreferTerm).build();
    let mut editor = io::stdin().is_terminal().then(|| DefaultEditor::with_config(config).ok()).flatten();
    let is_piped = editor.is_none();
    let output = Transcript::default();
    let mut new_machine = || {
        let mut host = transcribing_host(flags, &output)?;
        if is_piped && flags.input.is_none() {
            // Standard input holds the commands, which the program must not eat.
            host.input = Box::new(io::empty());
        }
        start(host)
    };
    let mut debugger = Debugger::new(new_machine()?, if is_piped { Default::default() } else { interrupt_flag() });
    if !is_piped {
        say("The program is loaded. Try `break LINE`, `run` or `step`; `help` lists the commands.\n");
    }

    let mut previous = String::new();
    while let Some(line) = editor.as_mut().map_or_else(piped_command, |editor| typed_command(editor, &previous)) {
        let text = match debugger.obey(&line) {
            Reply::Text(text) => text,
            Reply::Restart => debugger.restart(new_machine()?),
            Reply::Quit => break,
        };
        if output.take().last().is_some_and(|&last| last != b'\n') && io::stdout().is_terminal() {
            say("\n");
        }
        say(&text);
        previous = line;
    }
    Ok(match debugger.ending() {
        Some(&Ending::Finished(status)) => Status(status),
        Some(Ending::Failed(_)) => Status::RUN_TIME_ERROR,
        None => Status::DONE,
    })
}

fn typed_command(editor: &mut DefaultEditor, previous: &str) -> Option<String> {
    match editor.readline(PROMPT) {
        Ok(line) if line.trim().is_empty() && Debugger::is_repeatable(previous) => Some(previous.to_owned()),
        Ok(line) => Some(line),
        Err(ReadlineError::Interrupted) => Some(String::new()),
        Err(_) => None,
    }
}

/// Echoes the command, so that the transcript reads like a session at the terminal.
fn piped_command() -> Option<String> {
    let mut bytes = Vec::new();
    io::stdin().lock().take(LONGEST_COMMAND).read_until(b'\n', &mut bytes).ok().filter(|&count| count > 0)?;
    let line = String::from_utf8_lossy(&bytes).trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}').to_owned();
    if !line.is_empty() {
        say(&format!("{PROMPT}{line}\n"));
    }
    Some(line)
}

fn say(text: &str) {
    // If stderr is closed, there is nobody left to tell.
    let _ = io::stderr().write_all(text.as_bytes());
}
