//! `crt` and Ctrl-C on a pseudo-terminal, whose screen an emulator keeps.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, ExitStatus};
use std::ptr::null_mut;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use rustix::termios::{LocalModes, Winsize, tcgetattr, tcsetwinsize};
use vt100::Color;

use crate::Sandbox;

struct Session {
    sandbox: Sandbox,
    child: Child,
    keyboard: File,
    /// The program's side, kept open so that its modes can be looked at afterwards.
    line: File,
    shown: Receiver<Vec<u8>>,
    emulator: vt100::Parser,
}

impl Session {
    /// Runs a program on a screen of 20 columns and 6 rows.
    fn start(source: &str) -> Session {
        Session::start_with(source, "", "")
    }

    fn start_with(source: &str, flags: &str, no_color: &str) -> Session {
        let (mut master, mut slave) = (0, 0);
        // SAFETY: `openpty` fills in two descriptors that nothing else owns.
        let (keyboard, line) = unsafe {
            assert_eq!(libc::openpty(&mut master, &mut slave, null_mut(), null_mut(), null_mut()), 0);
            (File::from_raw_fd(master), File::from_raw_fd(slave))
        };
        tcsetwinsize(&line, Winsize { ws_row: 6, ws_col: 20, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        let sandbox = Sandbox::new(source);
        let mut command = sandbox.command(flags);
        let stream = || line.try_clone().unwrap();
        command.stdin(stream()).stdout(stream()).stderr(stream()).env("NO_COLOR", no_color);
        // SAFETY: the closure makes only system calls that are allowed between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                libc::signal(libc::SIGINT, libc::SIG_DFL);
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY as _, 0);
                Ok(())
            });
        }
        let (sender, shown) = channel();
        let (mut screen, mut buffer) = (keyboard.try_clone().unwrap(), [0; 4096]);
        std::thread::spawn(move || {
            while let Ok(count @ 1..) = screen.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Session {
            child: command.spawn().unwrap(),
            sandbox,
            keyboard,
            line,
            shown,
            emulator: vt100::Parser::new(6, 20, 0),
        }
    }

    #[track_caller]
    fn wait_until(&mut self, condition: impl Fn(&vt100::Screen) -> bool) {
        while !condition(self.emulator.screen()) {
            let Ok(bytes) = self.shown.recv_timeout(Duration::from_secs(60)) else {
                panic!("the screen still shows:\n{}", self.emulator.screen().contents());
            };
            self.emulator.process(&bytes);
        }
    }

    #[track_caller]
    fn expect(&mut self, rows: &[&str]) {
        self.wait_until(|screen| screen.rows(0, 20).zip(rows).all(|(shown, &row)| shown.trim_end() == row));
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Waits for the end, after which the terminal must be as it was.
    #[track_caller]
    fn finish(&mut self) -> ExitStatus {
        let status = self.child.wait().unwrap();
        self.wait_until(|screen| screen.fgcolor() == Color::Default && !screen.hide_cursor());
        assert!(tcgetattr(&self.line).unwrap().local_modes.contains(LocalModes::ICANON | LocalModes::ECHO));
        status
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[test]
fn text_has_its_place_and_its_colours() {
    let mut session = Session::start(
        "uses crt; begin write('gone'); clrscr; gotoxy(3, 2); textcolor(yellow); textbackground(blue); write('é!');
        textattr := red; write(wherex, wherey, ' ', screenwidth) end.",
    );
    session.expect(&["", "  é!52 20"]);
    let colours = |column| session.emulator.screen().cell(1, column).map(|cell| (cell.fgcolor(), cell.bgcolor()));
    assert_eq!(
        [colours(2), colours(4)],
        [Some((Color::Idx(11), Color::Idx(4))), Some((Color::Idx(1), Color::Default))]
    );
    assert!(session.finish().success());
}

#[test]
fn text_wraps_and_scrolls_within_a_window() {
    let mut session = Session::start(
        "uses crt; var i: integer; s: string;
        begin
          clrscr; for i := 1 to 4 do writeln('........');
          window(3, 2, 6, 3); clrscr; writeln('one'); write('twothr'); readln(s); write(length(s)); readkey;
          gotoxy(1, 1); insline; readkey; delline; gotoxy(2, 1); clreol
        end.",
    );
    session.expect(&["........", "..twot..", "..hr  ..", "........"]);
    session.press("x\x7Fy\r");
    session.expect(&["........", "..hry ..", "..1   ..", "........"]);
    session.press(" ");
    session.expect(&["........", "..    ..", "..hry ..", "........"]);
    session.press(" ");
    session.expect(&["........", "..h   ..", "..    ..", "........"]);
    assert!(session.finish().success());
}

#[test]
fn keys_come_unshown_and_with_turbo_codes() {
    let mut session = Session::start(
        "uses crt; var i: integer;
        begin writeln(keypressed); repeat until keypressed; for i := 1 to 6 do write(ord(readkey), ' ') end.",
    );
    session.expect(&["FALSE"]);
    session.press("a\x1B[A\x1B[D\r");
    session.expect(&["FALSE", "97 0 72 0 75 13"]);
    assert!(session.finish().success());
}

#[test]
fn ctrl_c_in_an_endless_loop_saves_the_files_and_restores_the_terminal() {
    let mut session = Session::start(
        "uses crt; var f: text;
        begin
          textcolor(green); cursoroff; if keypressed then halt;
          assign(f, 'log.txt'); rewrite(f); write(f, 'saved'); write('busy'); while true do
        end.",
    );
    session.expect(&["busy"]);
    session.press("\x03");
    assert_eq!(session.finish().signal(), Some(libc::SIGINT));
    assert_eq!(session.sandbox.read("log.txt"), b"saved");
}

#[test]
fn a_run_time_error_restores_the_terminal() {
    let mut session =
        Session::start("uses crt; begin textcolor(red); cursoroff; write('x', 1 div ord(keypressed)) end.");
    session.wait_until(|screen| !screen.contents().is_empty());
    assert_eq!(session.finish().code(), Some(3));
}

#[test]
fn messages_are_coloured_unless_that_is_declined() {
    for (flags, no_color, is_coloured) in [("", "", true), ("", "1", false), ("--color never", "", false)] {
        let session = Session::start_with("begin x := 1 end.", flags, no_color);
        assert_eq!(session.shown.recv().unwrap().contains(&0x1b), is_coloured, "{flags} NO_COLOR={no_color}");
    }
}
