//! The keyboard: single keys for `readkey`, and lines for `readln`.

use std::collections::VecDeque;
use std::io::{self, Read, Write};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::terminal;

use super::Terminal;
use crate::vm::{Key, Keyboard};

pub struct Keys {
    terminal: Terminal,
    /// What the program has not yet fetched of the last line.
    line: VecDeque<u8>,
}

impl Keys {
    pub fn new(terminal: Terminal) -> Keys {
        Keys { terminal, line: VecDeque::new() }
    }

    /// Reads a line and shows it through the grid, so that it has the colours and stays in the window.
    /// Ctrl-D or Ctrl-Z on an empty line ends the input.
    fn edit_line(&mut self) -> io::Result<String> {
        let mut line = String::new();
        while !line.ends_with('\n') {
            match self.key(true)? {
                Some(Key::Character('\u{4}' | '\u{1A}')) if line.is_empty() => break,
                Some(Key::Character('\u{8}')) if line.pop().is_some() => self.terminal.write_all(b"\x08 \x08")?,
                Some(Key::Character(typed)) if typed == '\r' || typed == '\t' || !typed.is_control() => {
                    let character = if typed == '\r' { '\n' } else { typed };
                    line.push(character);
                    write!(self.terminal, "{character}")?;
                }
                _ => {}
            }
        }
        Ok(line)
    }
}

impl Read for Keys {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !self.terminal.is_drawn_on() {
            leave_raw_mode();
            return io::stdin().read(buffer);
        }
        if self.line.is_empty() {
            self.line = self.edit_line()?.into_bytes().into();
        }
        self.line.read(buffer)
    }
}

impl Keyboard for Keys {
    fn key(&mut self, waits: bool) -> io::Result<Option<Key>> {
        enter_raw_mode()?;
        let mut key = None;
        while key.is_none() && (waits || event::poll(Duration::ZERO)?) {
            if let Event::Key(event @ KeyEvent { kind: KeyEventKind::Press | KeyEventKind::Repeat, .. }) =
                event::read()?
            {
                key = turbo_key(event);
            }
        }
        Ok(key)
    }
}

/// The terminal stays raw between keys, or what is typed during a `delay` would be shown.
pub fn enter_raw_mode() -> io::Result<()> {
    if !terminal::is_raw_mode_enabled()? {
        terminal::enable_raw_mode()?;
        keep_interrupt_key()?;
    }
    Ok(())
}

/// Raw mode would make Ctrl-C a key like any other, and a program in an endless loop reads no keys.
#[cfg(unix)]
fn keep_interrupt_key() -> io::Result<()> {
    use rustix::termios::{LocalModes, OptionalActions, OutputModes, tcgetattr, tcsetattr};

    let mut modes = tcgetattr(io::stdin())?;
    modes.local_modes |= LocalModes::ISIG;
    modes.output_modes |= OutputModes::OPOST;
    Ok(tcsetattr(io::stdin(), OptionalActions::Now, &modes)?)
}

#[cfg(not(unix))]
fn keep_interrupt_key() -> io::Result<()> {
    const ENABLE_PROCESSED_INPUT: u32 = 1;
    let console = crossterm_winapi::ConsoleMode::from(crossterm_winapi::Handle::current_in_handle()?);
    console.set_mode(console.mode()? | ENABLE_PROCESSED_INPUT)
}

pub fn leave_raw_mode() {
    if terminal::is_raw_mode_enabled().unwrap_or(false) {
        let _ = terminal::disable_raw_mode();
    }
}

/// The key as a PC keyboard gave it to Turbo Pascal.
fn turbo_key(event: KeyEvent) -> Option<Key> {
    let has_control = event.modifiers == KeyModifiers::CONTROL;
    Some(match event.code {
        // An Enter that was typed before the terminal was raw arrives as Ctrl-J.
        KeyCode::Char('j') if has_control => Key::Character('\r'),
        KeyCode::Char(letter @ 'a'..='z') if has_control => Key::Character(char::from(letter as u8 & 0x1F)),
        KeyCode::Char(character) => Key::Character(character),
        KeyCode::Enter => Key::Character('\r'),
        KeyCode::Tab => Key::Character('\t'),
        KeyCode::Backspace => Key::Character('\u{8}'),
        KeyCode::Esc => Key::Character('\u{1B}'),
        KeyCode::BackTab => Key::Special(15),
        KeyCode::F(number @ 1..=10) => Key::Special(58 + number),
        KeyCode::F(number @ 11..=12) => Key::Special(122 + number),
        KeyCode::Home => Key::Special(71),
        KeyCode::Up => Key::Special(72),
        KeyCode::PageUp => Key::Special(73),
        KeyCode::Left => Key::Special(75),
        KeyCode::Right => Key::Special(77),
        KeyCode::End => Key::Special(79),
        KeyCode::Down => Key::Special(80),
        KeyCode::PageDown => Key::Special(81),
        KeyCode::Insert => Key::Special(82),
        KeyCode::Delete => Key::Special(83),
        _ => return None,
    })
}
