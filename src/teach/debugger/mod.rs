//! `--debug`: gdb's commands on a P-machine, forwards and backwards.
//!
//! The debugger turns a command into text. Reading the command and showing the text are the caller's.

mod cells;
mod commands;
mod expression;
mod history;
mod list;
mod motion;
mod points;
mod show;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::code::{Stop, stops};
use crate::source::nearest;
use crate::vm::Ending;
use crate::vm::observe::Machine;
use commands::Command;
use history::{Direction, History};
use motion::Stride;
use points::Points;

pub struct Debugger<'a> {
    history: History<'a>,
    /// For each instruction, the statement that starts there.
    stops: Vec<Option<Stop>>,
    points: Points,
    /// The frame that `print` and `frame` look at: 0 is the running routine's, 1 its caller's.
    chosen_frame: usize,
    /// Where a `list` that follows another goes on: a position in the sources' files, and a line.
    listed_up_to: Option<(usize, usize)>,
    /// Set from outside to stop a run.
    interrupt: Arc<AtomicBool>,
}

pub enum Reply {
    Text(String),
    /// The caller is to start a new machine, and pass it to [`Debugger::restart`].
    Restart,
    Quit,
}

/// What to show, or why the command cannot be obeyed.
type Answer = Result<String, String>;

impl<'a> Debugger<'a> {
    pub fn new(machine: Box<dyn Machine + 'a>, interrupt: Arc<AtomicBool>) -> Debugger<'a> {
        let stops = stops(&*machine);
        let history = History::new(machine);
        Debugger { history, stops, points: Points::default(), chosen_frame: 0, listed_up_to: None, interrupt }
    }

    pub fn obey(&mut self, line: &str) -> Reply {
        let (word, argument) = line.trim().split_once(char::is_whitespace).unwrap_or((line.trim(), ""));
        if word.is_empty() || word.starts_with('#') {
            return Reply::Text(String::new());
        }
        let argument = argument.trim();
        let answer = match Command::named(word) {
            Err(complaint) => Err(complaint),
            Ok(Command::Quit) => return Reply::Quit,
            Ok(Command::Run) if self.history.has_run() => return Reply::Restart,
            Ok(Command::Run) => Ok(self.run()),
            Ok(Command::Move(stride, direction)) => {
                number_or(argument, 1).and_then(|times| self.travel(stride, direction, times))
            }
            Ok(Command::Break) => self.set_breakpoint(argument),
            Ok(Command::Watch) => self.set_watch(argument),
            Ok(Command::Delete) => self.points.delete(argument),
            Ok(Command::Print) => self.print(argument),
            Ok(Command::Backtrace) => number_or(argument, show::MOST_CALLS).map(|most| self.backtrace(most)),
            Ok(Command::Frame) => number_or(argument, self.chosen_frame)
                .and_then(|number| Ok(self.choose_frame(Some(number))? + &self.cells())),
            Ok(Command::Up) => number_or(argument, 1).and_then(|n| self.choose_frame(self.chosen_frame.checked_add(n))),
            Ok(Command::Down) => {
                number_or(argument, 1).and_then(|n| self.choose_frame(self.chosen_frame.checked_sub(n)))
            }
            Ok(Command::List) => self.list(argument),
            Ok(Command::Disassemble) => Ok(self.disassemble()),
            Ok(Command::Info) => self.info(argument),
            Ok(Command::Help) => commands::help(argument),
        };
        Reply::Text(answer.unwrap_or_else(|complaint| complaint + "\n"))
    }

    /// Runs a new machine from the start. Breakpoints stay, and so do watches on global variables.
    pub fn restart(&mut self, machine: Box<dyn Machine + 'a>) -> String {
        self.history = History::new(machine);
        self.points.restart(&self.history) + &self.run()
    }

    /// Whether an empty line should repeat this command.
    pub fn is_repeatable(line: &str) -> bool {
        let command = line.split_whitespace().next().map(Command::named);
        matches!(command, Some(Ok(Command::Move(..) | Command::Up | Command::Down))) || ["l", "list"].contains(&line)
    }

    /// How the run ended, if it has.
    pub fn ending(&self) -> Option<&Ending> {
        self.history.ending()
    }

    fn run(&mut self) -> String {
        match self.breakpoint_here() {
            Some(hit) => hit + &self.arrival(false, true),
            None => self.travel(Stride::Breakpoint, Direction::Forward, 1).unwrap_or_else(|complaint| complaint + "\n"),
        }
    }

    fn info(&self, topic: &str) -> Answer {
        let is = |name: &str| !topic.is_empty() && name.starts_with(topic);
        if is("breakpoints") || is("watchpoints") {
            Ok(self.points.list())
        } else if is("locals") || is("args") {
            Ok(self.locals())
        } else if is("registers") {
            Ok(self.registers())
        } else if is("frame") {
            Ok(self.cells())
        } else {
            Err("Write `info breakpoints`, `info locals` or `info registers`.".to_owned())
        }
    }
}

fn number_or(argument: &str, default: usize) -> Result<usize, String> {
    if argument.is_empty() {
        Ok(default)
    } else {
        argument.parse().map_err(|_| format!("`{argument}` is not a number."))
    }
}

/// A sentence that proposes the nearest name, if one is near.
fn did_you_mean<'a>(word: &str, names: impl Iterator<Item = &'a str>) -> String {
    let tolerance = word.len().div_ceil(3).min(word.len().saturating_sub(1));
    let name = nearest(word, tolerance, names).into_iter().min();
    name.map_or(String::new(), |name| format!(" Did you mean `{name}`?"))
}
