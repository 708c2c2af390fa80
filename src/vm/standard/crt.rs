//! What the `crt` unit needs of the machine. Without a screen it draws nothing and does not wait;
//! without a keyboard its keys are the bytes of the input.

use std::collections::VecDeque;
use std::time::Duration;

use crate::vm::fault::Outcome;
use crate::vm::files::console_failure;
use crate::vm::host::{Drawing, Key, ScreenState};
use crate::vm::machine::PMachine;

#[derive(Default)]
pub struct Crt {
    /// The address of the unit's `TextAttr`, which a program may assign to directly.
    colours: Option<i64>,
    /// The bytes of a key that `readkey` has not given yet.
    typed: VecDeque<u8>,
}

impl PMachine<'_> {
    pub(super) fn start_crt(&mut self, colours: i64) -> Outcome {
        self.crt.colours = self.host.screen.is_some().then_some(colours);
        self.show_colours()
    }

    /// Tells the screen in which colours to write.
    #[inline]
    pub(in crate::vm) fn show_colours(&mut self) -> Outcome {
        let (Some(address), Some(screen)) = (self.crt.colours, &mut self.host.screen) else { return Ok(()) };
        screen.draw(Drawing::Colours(self.store.get(address)? as u8)).map_err(console_failure)
    }

    pub(super) fn draw(&mut self, drawing: Drawing) -> Outcome {
        self.show_colours()?;
        self.host.screen.as_mut().map_or(Ok(()), |screen| screen.draw(drawing)).map_err(console_failure)
    }

    pub(super) fn screen_state(&mut self, state: ScreenState) -> Outcome<i64> {
        match (&mut self.host.screen, state) {
            (Some(screen), _) => screen.state(state).map_err(console_failure),
            (None, ScreenState::Column | ScreenState::Row) => Ok(1),
            (None, ScreenState::Width) => Ok(80),
            (None, ScreenState::Height) => Ok(25),
        }
    }

    pub(super) fn delay(&mut self, milliseconds: i64) -> Outcome {
        if self.host.screen.is_some() {
            self.host.flush().map_err(console_failure)?;
            std::thread::sleep(Duration::from_millis(milliseconds.max(0) as u64));
        }
        Ok(())
    }

    pub(super) fn is_key_pressed(&mut self) -> Outcome<bool> {
        self.fetch_key(false)?;
        Ok(self.host.keyboard.is_none() || !self.crt.typed.is_empty())
    }

    pub(super) fn read_key(&mut self) -> Outcome<u8> {
        self.fetch_key(true)?;
        self.crt.typed.pop_front().map_or_else(|| self.read_console_byte(), Ok)
    }

    fn fetch_key(&mut self, waits: bool) -> Outcome {
        if !self.crt.typed.is_empty() || self.host.keyboard.is_none() {
            return Ok(());
        }
        self.host.flush().map_err(console_failure)?;
        let key = self.host.keyboard.as_mut().map_or(Ok(None), |keyboard| keyboard.key(waits));
        match (key.map_err(console_failure)?, self.program.code_page) {
            (Some(Key::Character(character)), Some(page)) => {
                self.crt.typed.push_back(page.byte_of(character).unwrap_or(b'?'))
            }
            (Some(Key::Character(character)), None) => {
                self.crt.typed.extend(character.encode_utf8(&mut [0; 4]).bytes())
            }
            (Some(Key::Special(code)), _) => self.crt.typed.extend([0, code]),
            (None, _) => {}
        }
        Ok(())
    }
}
