//! The screen as `crt` sees it. Terminals have no windows, so we keep a copy of what is shown, and
//! wrap and scroll the text ourselves.

use std::io::{self, Write};
use std::ops::Range;

use crossterm::style::{Attribute, Color, Print, SetAttribute, SetBackgroundColor, SetForegroundColor};
use crossterm::terminal::{self, Clear, ClearType};
use crossterm::{cursor, queue};

use crate::vm::{Drawing, ScreenState};

/// Light grey on black, for which we use the terminal's own colours.
const NORMAL: u8 = 0x07;

/// The eight dark colours, and then the eight bright ones.
#[rustfmt::skip]
const PALETTE: [Color; 16] = {
    use Color::*;
    [
        Black, DarkBlue, DarkGreen, DarkCyan, DarkRed, DarkMagenta, DarkYellow, Grey,
        DarkGrey, Blue, Green, Cyan, Red, Magenta, Yellow, White,
    ]
};

/// Columns and rows count from 0 here.
pub struct Grid {
    /// Row by row, each character with its colours.
    cells: Vec<Vec<(char, u8)>>,
    /// The window.
    columns: Range<usize>,
    rows: Range<usize>,
    column: usize,
    row: usize,
    /// Until the program places the cursor, text just follows the shell's, on a row that we do not know.
    is_placed: bool,
    /// The colours that the program has chosen, and those that the terminal was last told.
    colours: u8,
    shown_colours: u8,
    is_cursor_hidden: bool,
    /// The first bytes of a character.
    partial: Vec<u8>,
}

impl Grid {
    pub fn new() -> Grid {
        let (width, height) =
            terminal::size().ok().filter(|&(width, height)| width > 0 && height > 0).unwrap_or((80, 25));
        let (width, height) = (usize::from(width), usize::from(height));
        Grid {
            cells: vec![vec![(' ', NORMAL); width]; height],
            columns: 0..width,
            rows: 0..height,
            column: 0,
            row: 0,
            is_placed: false,
            colours: NORMAL,
            shown_colours: NORMAL,
            is_cursor_hidden: false,
            partial: Vec::new(),
        }
    }

    pub fn draw(&mut self, out: &mut impl Write, drawing: Drawing) -> io::Result<()> {
        match drawing {
            Drawing::Colours(colours) => self.colours = colours,
            Drawing::ShowCursor(is_shown) => {
                self.is_cursor_hidden = !is_shown;
                if is_shown { queue!(out, cursor::Show)? } else { queue!(out, cursor::Hide)? }
            }
            Drawing::Window { left, top, right, bottom } => {
                // A window made for 25 rows is cut to fit a terminal of 24.
                let right = right.min(self.width() as i64);
                let bottom = bottom.min(self.cells.len() as i64);
                if (1..=right).contains(&left) && (1..=bottom).contains(&top) {
                    self.columns = left as usize - 1..right as usize;
                    self.rows = top as usize - 1..bottom as usize;
                    self.place(out, self.columns.start, self.rows.start)?;
                }
            }
            Drawing::GoTo { column, row } => {
                if (1..=self.columns.len() as i64).contains(&column) && (1..=self.rows.len() as i64).contains(&row) {
                    self.place(out, self.columns.start + column as usize - 1, self.rows.start + row as usize - 1)?;
                }
            }
            Drawing::ClearWindow => {
                self.rows.clone().for_each(|row| self.blank(row, self.columns.start));
                self.column = self.columns.start;
                self.row = self.rows.start;
                if self.is_whole_screen() {
                    self.show_colours(out, self.colours)?;
                    queue!(out, Clear(ClearType::All))?;
                    self.place(out, 0, 0)?;
                } else {
                    self.repaint(out, self.rows.clone())?;
                }
            }
            Drawing::ClearRestOfLine => {
                self.blank(self.row, self.column);
                if self.columns.end == self.width() {
                    self.show_colours(out, self.colours)?;
                    queue!(out, Clear(ClearType::UntilNewLine))?;
                } else {
                    self.repaint(out, self.row..self.row + 1)?;
                }
            }
            Drawing::InsertLine | Drawing::DeleteLine => {
                self.find_row();
                let rows = self.row..self.rows.end;
                if drawing == Drawing::InsertLine {
                    self.shift(rows.clone().rev())
                } else {
                    self.shift(rows.clone())
                }
                self.repaint(out, rows)?;
            }
        }
        Ok(())
    }

    pub fn state(&mut self, state: ScreenState) -> i64 {
        if state == ScreenState::Row {
            self.find_row();
        }
        (match state {
            ScreenState::Column => self.column - self.columns.start + 1,
            ScreenState::Row => self.row - self.rows.start + 1,
            ScreenState::Width => self.width(),
            ScreenState::Height => self.cells.len(),
        }) as i64
    }

    pub fn write(&mut self, out: &mut impl Write, bytes: &[u8]) -> io::Result<()> {
        let mut text = std::mem::take(&mut self.partial);
        text.extend_from_slice(bytes);
        let mut chunks = text.utf8_chunks().peekable();
        while let Some(chunk) = chunks.next() {
            chunk.valid().chars().try_for_each(|character| self.put(out, character))?;
            match chunks.peek() {
                Some(_) => self.put(out, char::REPLACEMENT_CHARACTER)?,
                None => self.partial = chunk.invalid().to_vec(),
            }
        }
        Ok(())
    }

    pub fn restore(mut self, out: &mut impl Write) -> io::Result<()> {
        self.show_colours(out, NORMAL)?;
        if self.is_cursor_hidden { queue!(out, cursor::Show) } else { Ok(()) }
    }

    fn put(&mut self, out: &mut impl Write, character: char) -> io::Result<()> {
        match character {
            '\n' => self.new_line(out),
            '\r' => self.move_to_column(out, self.columns.start),
            '\u{8}' => self.move_to_column(out, self.column.saturating_sub(1).max(self.columns.start)),
            '\t' => (self.column % 8..8).try_for_each(|_| self.put(out, ' ')),
            _ if character.is_control() => queue!(out, Print(character)),
            _ => {
                self.show_colours(out, self.colours)?;
                queue!(out, Print(character))?;
                self.cells[self.row][self.column] = (character, self.colours);
                self.column += 1;
                if self.column == self.columns.end { self.new_line(out) } else { Ok(()) }
            }
        }
    }

    fn new_line(&mut self, out: &mut impl Write) -> io::Result<()> {
        self.column = self.columns.start;
        let scrolls = self.row + 1 == self.rows.end;
        if scrolls {
            self.shift(self.rows.clone());
        } else {
            self.row += 1;
        }
        match (self.is_whole_screen(), scrolls) {
            // The terminal scrolls by itself, and keeps its history.
            (true, _) => out.write_all(b"\r\n"),
            (false, true) => self.repaint(out, self.rows.clone()),
            (false, false) => self.place(out, self.column, self.row),
        }
    }

    /// Gives each of these rows of the window the text of the next, and blanks the last.
    fn shift(&mut self, rows: impl Iterator<Item = usize>) {
        let last = rows.reduce(|row, next| {
            self.columns.clone().for_each(|column| self.cells[row][column] = self.cells[next][column]);
            next
        });
        self.blank(last.unwrap_or(self.row), self.columns.start);
    }

    fn blank(&mut self, row: usize, first_column: usize) {
        self.cells[row][first_column..self.columns.end].fill((' ', self.colours));
    }

    fn repaint(&mut self, out: &mut impl Write, rows: Range<usize>) -> io::Result<()> {
        for row in rows {
            self.place_terminal(out, self.columns.start, row)?;
            for column in self.columns.clone() {
                let (character, colours) = self.cells[row][column];
                self.show_colours(out, colours)?;
                queue!(out, Print(character))?;
            }
        }
        self.place(out, self.column, self.row)
    }

    fn place(&mut self, out: &mut impl Write, column: usize, row: usize) -> io::Result<()> {
        self.column = column;
        self.row = row;
        self.is_placed = true;
        self.place_terminal(out, column, row)
    }

    fn place_terminal(&self, out: &mut impl Write, column: usize, row: usize) -> io::Result<()> {
        queue!(out, cursor::MoveTo(column as u16, row as u16))
    }

    fn move_to_column(&mut self, out: &mut impl Write, column: usize) -> io::Result<()> {
        self.column = column;
        queue!(out, cursor::MoveToColumn(column as u16))
    }

    /// Asks the terminal where the cursor is, and moves what has been written so far up to that row.
    fn find_row(&mut self) {
        if !std::mem::replace(&mut self.is_placed, true)
            && let Ok((_, row)) = cursor::position()
        {
            let row = usize::from(row).clamp(self.row, self.cells.len() - 1);
            self.cells.rotate_right(row - self.row);
            self.row = row;
        }
    }

    fn show_colours(&mut self, out: &mut impl Write, colours: u8) -> io::Result<()> {
        if std::mem::replace(&mut self.shown_colours, colours) == colours {
            return Ok(());
        }
        queue!(out, SetAttribute(Attribute::Reset))?;
        if colours != NORMAL {
            queue!(out, SetForegroundColor(PALETTE[usize::from(colours & 0x0F)]))?;
        }
        if colours & 0x70 != 0 {
            queue!(out, SetBackgroundColor(PALETTE[usize::from(colours >> 4 & 7)]))?;
        }
        if colours & 0x80 != 0 { queue!(out, SetAttribute(Attribute::SlowBlink)) } else { Ok(()) }
    }

    fn width(&self) -> usize {
        self.cells[0].len()
    }

    fn is_whole_screen(&self) -> bool {
        self.columns.len() == self.width() && self.rows.len() == self.cells.len()
    }
}
