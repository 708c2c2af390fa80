//! Tells from its content whether a file is Pascal or P-code, and whose P-code.
//!
//! File names say little: `.p` serves for Pascal and for three machines. So each line that only one
//! machine could have written counts as a vote for it, which a few damaged lines cannot upset.

use super::shared::{integer, machine_directive};
use super::{Course, kentucky, uco};
use crate::pcode::{INSTRUCTIONS, Origin};
use crate::source::decode_text;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Pascal,
    /// P-code for pascalc's own machine.
    Wilhelm,
    Course(Course),
}

const KINDS: [(&str, Kind); 5] = [
    ("wilhelm", Kind::Wilhelm),
    ("antwerp", Kind::Course(Course::Antwerp)),
    ("madrid", Kind::Course(Course::Madrid)),
    ("uco", Kind::Course(Course::Uco)),
    ("kentucky", Kind::Course(Course::Kentucky)),
];

impl Kind {
    /// As `--machine` names it.
    pub fn name(self) -> &'static str {
        KINDS.iter().find(|(_, kind)| *kind == self).map_or("pascal", |(name, _)| name)
    }
}

/// What the file may be: nothing if it has no telling line, and several kinds if it is ambiguous.
pub fn recognise(bytes: &[u8]) -> Vec<Kind> {
    if kentucky::is_binary(bytes) {
        return vec![Kind::Course(Course::Kentucky)];
    }
    let text = decode_text(bytes, None).text;
    if begins_as_pascal(&text) {
        return vec![Kind::Pascal];
    }
    if let Some((_, name)) = machine_directive(&text) {
        // Our own assembler says what is wrong with a name that no machine has.
        return vec![KINDS.iter().find(|(known, _)| *known == name).map_or(Kind::Wilhelm, |(_, kind)| *kind)];
    }
    let mut votes = Votes::default();
    for line in text.lines() {
        // What follows a `;` is a comment, unless all before it could be Madrid's.
        for piece in line.split_inclusive(';') {
            let before = votes.madrid + votes.book_or_madrid;
            votes.count(piece);
            if votes.madrid + votes.book_or_madrid == before || !line.trim_end().ends_with(';') {
                break;
            }
        }
    }
    votes.winners()
}

fn begins_as_pascal(mut text: &str) -> bool {
    const COMMENTS: [(&str, &str); 3] = [("{", "}"), ("(*", "*)"), ("//", "\n")];
    const OPENINGS: [&str; 10] =
        ["program", "unit", "uses", "label", "const", "type", "var", "procedure", "function", "begin"];
    while let Some((_, close)) = COMMENTS.iter().find(|(open, _)| text.trim_start().starts_with(open)) {
        text = text.split_once(close).map_or("", |(_, rest)| rest);
    }
    let text = text.trim_start();
    let (word, rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
    // A listing may well begin with the label `program:`.
    OPENINGS.iter().any(|opening| opening.eq_ignore_ascii_case(word)) && !rest.starts_with(':')
}

#[derive(Default)]
struct Votes {
    /// Type letters and labels, which the book's machine shares with Antwerp's.
    book: usize,
    madrid: usize,
    uco: usize,
    kentucky: usize,
    /// Instructions such as `ssp 5;`, where the `;` may as well begin a comment.
    book_or_madrid: usize,
    /// Instructions such as `ldc i 5`.
    book_or_uco: usize,
    has_hlt: bool,
}

impl Votes {
    fn count(&mut self, line: &str) {
        let (code, ends_in_semicolon) = line.split_once(';').map_or((line, false), |(code, _)| (code, true));
        let (code, is_commented) = code.rsplit_once('}').map_or((code, false), |(_, code)| (code, true));
        let mut words: Vec<&str> = code.split_whitespace().collect();
        if words.first().is_some_and(|first| first.ends_with(':')) {
            self.book += usize::from(words.len() == 1);
            words.remove(0);
        }
        match words[..] {
            [first, ..] if first.starts_with(r"\\") => self.madrid += 1,
            ["#define", ..] => self.uco += 1,
            [word] if is_number(word) => self.kentucky += 1,
            [address, word, ..] if is_number(address) && (word == "DATA" || is_kentucky_mnemonic(word)) => {
                self.kentucky += 1
            }
            [place, word, ..] if is_number(place.trim_start_matches('L')) && uco::is_mnemonic(word) => self.uco += 1,
            [first, ref operands @ ..] => self.count_instruction(first, operands, ends_in_semicolon, is_commented),
            [] => {}
        }
    }

    fn count_instruction(&mut self, first: &str, operands: &[&str], ends_in_semicolon: bool, is_commented: bool) {
        // Madrid's machine needs no blank before a number.
        let mnemonic = first.trim_end_matches(|letter: char| letter.is_ascii_digit() || letter == '-');
        let Some(row) = INSTRUCTIONS.iter().find(|row| row.mnemonic() == mnemonic) else {
            self.uco += usize::from(uco::is_mnemonic(first));
            return;
        };
        self.has_hlt |= mnemonic == "hlt";
        let needs_names = row.form.split(' ').any(|operand| matches!(operand, "N" | "T" | "l"));
        let has_names = operands.iter().any(|&word| !is_number(word) && word != "true" && word != "false");
        let may_be_madrid = ends_in_semicolon && !has_names && row.origin == Origin::Book;
        match operands {
            ["sp" | "ep", ..] => self.uco += 1,
            _ if may_be_madrid && (needs_names || is_commented) => self.madrid += 1,
            _ if may_be_madrid => self.book_or_madrid += 1,
            _ if uco::is_mnemonic(first) && !ends_in_semicolon => self.book_or_uco += 1,
            _ => self.book += 1,
        }
    }

    fn winners(&self) -> Vec<Kind> {
        let book = if self.has_hlt { Kind::Course(Course::Antwerp) } else { Kind::Wilhelm };
        let madrid = Kind::Course(Course::Madrid);
        let tally = [
            (book, self.book),
            (madrid, self.madrid),
            (Kind::Course(Course::Uco), self.uco),
            (Kind::Course(Course::Kentucky), self.kentucky),
        ];
        match tally.iter().map(|(_, votes)| *votes).max() {
            Some(most @ 1..) => tally.iter().filter(|(_, votes)| votes * 2 > most).map(|(kind, _)| *kind).collect(),
            _ if self.book_or_uco > 0 => vec![book],
            _ if self.book_or_madrid > 0 => vec![book, madrid],
            _ => Vec::new(),
        }
    }
}

fn is_number(word: &str) -> bool {
    integer(word).is_some()
}

/// `and` and `not` in lower case are more likely to stand in a numbered listing of UCO's.
fn is_kentucky_mnemonic(word: &str) -> bool {
    kentucky::Opcode::named(word).is_some() && word != "and" && word != "not"
}
