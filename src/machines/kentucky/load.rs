//! Reads the three forms of a Kentucky program: the binary image, the same words in decimal, and assembly text.

use std::collections::{BTreeMap, BTreeSet};

use super::disassemble::{assembly_text, disassemble, line, reach};
use super::{Image, Opcode, WORDS};
use crate::machines::Course;
use crate::machines::shared::{Loader, Operands, Token, integer};
use crate::pcode::words::Fallible;
use crate::source::{Diagnostic, SourceFile, Span};

/// The form is told by the content, since some files named `.apm` are text.
pub fn load(loader: &mut Loader, name: &str, bytes: &[u8]) -> Image {
    let image = if is_binary(bytes) {
        load_binary(loader, name, bytes)
    } else {
        let file = loader.open(name, bytes);
        let lines: Vec<_> = (1..=file.line_starts().len()).map(|line| tokens(&file, line)).collect();
        let lone_words = lines.iter().filter(|line| line.len() == 1).count();
        let longer_lines = lines.iter().filter(|line| line.len() > 1).count();
        let is_decimal = lone_words > 2 * longer_lines;
        if is_decimal { load_decimal(loader, &lines.concat()) } else { load_assembly(loader, &lines) }
    };
    if image.len() as i64 > WORDS {
        let message = format!("the program has {} words, but the memory only {WORDS}", image.len());
        loader.report(Diagnostic::error("machine-too-large", message));
    } else if image.first() == Some(&(Opcode::Prog as i32)) && image.get(1) != image.first() {
        let error = Diagnostic::error("machine-no-word-0", "the program begins at word 0, but the machine at word 1");
        let first = loader.listing.debug.spans.first().copied().unwrap_or(Span::NOWHERE);
        loader.report(error.at(first, "").help("write one word of 0 before `Prog`"));
    }
    image
}

/// An image starts with a small number, so with three zero bytes in a row. No text does, not even UTF-16.
pub fn is_binary(bytes: &[u8]) -> bool {
    matches!(bytes, [_, 0, 0, 0, ..])
}

/// Messages point into the disassembly, since the file has no lines.
fn load_binary(loader: &mut Loader, name: &str, bytes: &[u8]) -> Image {
    let image: Image = bytes.as_chunks().0.iter().map(|&word| i32::from_le_bytes(word)).collect();
    let lines = disassemble(&image[..image.len().min(WORDS as usize)]);
    let file = loader.listing.debug.sources.add(name, assembly_text(&lines), false);
    for (index, line) in lines.into_iter().enumerate() {
        loader.add(line, file.span(file.line_range(index + 1).unwrap_or_default()));
    }
    image
}

fn load_decimal(loader: &mut Loader, tokens: &[Token]) -> Image {
    let mut image = Image::new();
    for Token { word, .. } in tokens {
        image.push(number(word.text).unwrap_or_else(|| {
            let error = Diagnostic::error("machine-wrong-word", format!("{} is not a number", word.shown()));
            loader.report(error.at(word.span, "").note("this file is a list of words in decimal, one a line"));
            0
        }));
    }
    for line in disassemble(&image) {
        let span = tokens[line.address as usize].word.span;
        loader.add(line, span);
    }
    image
}

/// One line of assembly text. Without an opcode it is `DATA`.
struct Statement {
    opcode: Option<Opcode>,
    words: Vec<i32>,
    span: Span,
}

fn load_assembly(loader: &mut Loader, lines: &[Vec<Token>]) -> Image {
    let mut image = Image::new();
    let mut statements = BTreeMap::new();
    for tokens in lines.iter().filter(|tokens| !tokens.is_empty()) {
        match statement(tokens) {
            Ok((address, statement)) => {
                let end = address + statement.words.len();
                image.resize(image.len().max(end), 0);
                image[address..end].copy_from_slice(&statement.words);
                statements.insert(address, statement);
            }
            Err(error) => loader.report(*error),
        }
    }
    let mut reached = BTreeSet::new();
    reach(&image, 1, &mut reached);
    for (address, Statement { opcode, words, span }) in statements {
        // Strings are often shown as instructions, so only a line that can run must have all its operands.
        if let Some(opcode) = opcode.filter(|opcode| opcode.size() != words.len() && reached.contains(&address)) {
            let (mnemonic, needed) = (opcode.mnemonic(), opcode.operands().len());
            let message = format!("the number of operands of `{mnemonic}` must be {needed}, not {}", words.len() - 1);
            let note = "the machine takes the words that follow as operands, whatever they are";
            loader.report(Diagnostic::warning("machine-operand-count", message).at(span, "").note(note));
        }
        loader.add(line(&image, address, opcode), span);
    }
    image
}

fn statement(tokens: &[Token]) -> Fallible<(usize, Statement)> {
    let (first, span) = (tokens[0].word, tokens[0].word.span.to(tokens[tokens.len() - 1].word.span));
    let Some(address) = first.text.parse().ok().filter(|&address| address < WORDS as usize && tokens.len() > 1) else {
        let message = format!("a line needs an address below {WORDS} and then an instruction");
        return Err(Diagnostic::error("machine-wrong-line", message).at(span, "").help("write `0004 I_Add`").into());
    };
    let mut operands = Operands::new(&tokens[1..]);
    let opcode = Opcode::named(operands.mnemonic().text);
    let mut words = vec![match opcode {
        Some(opcode) => opcode as i32,
        None if operands.mnemonic().text == "DATA" => operands.next("a number", number)?,
        None => {
            let known = Opcode::ALL.iter().map(|opcode| opcode.mnemonic()).chain(["DATA"]);
            let error = operands.unknown(Course::Kentucky.title(), known);
            let is_do = operands.mnemonic().text.eq_ignore_ascii_case("do");
            return Err(if is_do { error.help("the assembler spells it `R_Do`").into() } else { error });
        }
    }];
    while !operands.rest().is_empty() {
        words.push(match (opcode, operands.next("a number", number)?) {
            // The course's disassembler prints this count as if it were a real.
            (Some(Opcode::RAssign), 0) if operands.last().text.contains('.') => 1,
            (_, word) => word,
        });
    }
    Ok((address, Statement { opcode, words, span }))
}

/// The words of a line, without its `#` comment and the names of its operands.
fn tokens(file: &SourceFile, line: usize) -> Vec<Token<'_>> {
    let text = file.line(line).split('#').next().unwrap_or_default();
    let mut start = file.line_starts()[line - 1];
    let mut tokens = Vec::new();
    for piece in text.split_inclusive(|letter: char| letter.is_whitespace() || letter == ':') {
        let word = piece.trim_end();
        let is_name = word.starts_with(char::is_alphabetic) && word.ends_with(':');
        if !word.is_empty() && !is_name {
            tokens.push(Token::new(file, start..start + word.len()));
        }
        start += piece.len();
    }
    tokens
}

/// The spelling alone decides between an integer and a real.
fn number(text: &str) -> Option<i32> {
    let is_numeral = text.contains(|letter: char| letter.is_ascii_digit());
    let real = || text.parse::<f64>().ok().filter(|_| is_numeral).map(|number| (number as f32).to_bits() as i32);
    integer(text).map(|number| number as i32).or_else(real)
}
