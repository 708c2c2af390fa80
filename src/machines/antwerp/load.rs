//! Reads an Antwerp listing: one instruction or label a line, and `;` comments.

use rustc_hash::FxHashMap;

use super::instruction::{Code, Instruction, Label, Tag, Value};
use crate::machines::Course;
use crate::machines::shared::{Loader, Operands, Token, book_line, integer};
use crate::pcode::words::{Fallible, Word};
use crate::pcode::{INSTRUCTIONS, Origin};
use crate::source::{Diagnostic, Severity, SourceFile, Span};
use crate::vm::Relation;

pub fn load(loader: &mut Loader, name: &str, bytes: &[u8]) -> Code {
    let file = loader.open(name, bytes);
    let mut reader = Reader { loader, code: Code::default(), labels: FxHashMap::default(), uses: Vec::new() };
    for line in 1..=file.line_starts().len() {
        let tokens = reader.tokens(&file, line);
        reader.line(&tokens);
    }
    reader.warn_of_undefined_labels();
    reader.code
}

/// Where this machine does not do as pascalc's own.
const MEANINGS: &[(&str, &str)] = &[
    ("add", "Adds. Integers wrap at 32 bits, here and in all arithmetic."),
    ("conv", "Converts the top as C++ would."),
    ("ssp", "Makes room for the static part of the frame: `SP := MP + p - 1`. The new cells are empty."),
    ("sep", "Sets `EP := SP + p`, which this machine never looks at."),
    ("mod", "The remainder of `div i`."),
    ("xor", "Logical exclusive or."),
    ("out", "Writes the top with no padding. `out r i` writes a real with as many decimals as the top says."),
    ("hlt", "Stops the machine, and prints the number of instructions that it ran."),
];

fn mnemonics() -> impl Iterator<Item = &'static str> {
    INSTRUCTIONS.iter().filter(|row| row.origin != Origin::Extension && row.form != "stp").map(|row| row.mnemonic())
}

struct Reader<'l, 'a> {
    loader: &'l mut Loader,
    code: Code,
    /// Each label's number, and where it is defined.
    labels: FxHashMap<&'a str, (Label, Option<Span>)>,
    uses: Vec<Word<'a>>,
}

impl<'a> Reader<'_, 'a> {
    fn tokens(&mut self, file: &'a SourceFile, line: usize) -> Vec<Token<'a>> {
        let mut tokens = Vec::new();
        let mut rest = file.line_range(line).unwrap_or_default();
        while let Some(first) = file.text[rest.clone()].chars().next().filter(|&first| first != ';') {
            let length = token_length(&file.text[rest.clone()]);
            let token = Token::new(file, rest.start..rest.start + length.unwrap_or(first.len_utf8()));
            match length {
                // The real machine does not know this escape, and yet ends up loading a quote.
                Some(_) if token.word.text == r"'\''" => self.skip(Word { text: r"'\", ..token.word }),
                None if !first.is_ascii_whitespace() => self.skip(token.word),
                _ => {}
            }
            rest.start += token.word.text.len();
            if length.is_some() {
                tokens.push(token);
            }
        }
        tokens
    }

    /// The real machine prints what begins no token, and goes on as if it were not there.
    fn skip(&mut self, stray: Word) {
        if self.code.echo.is_empty() {
            let warning = Diagnostic::warning("machine-stray-character", format!("{} begins no token", stray.shown()));
            let note = "Antwerp's machine copies such characters to the output while loading, and otherwise skips them";
            self.loader.report(warning.at(stray.span, "the first in this file").note(note));
        }
        self.code.echo.extend(self.loader.bytes_of(stray.text));
    }

    fn line(&mut self, mut tokens: &[Token<'a>]) {
        while let [name, colon, rest @ ..] = tokens
            && colon.word.text == ":"
            && is_name(name.word.text)
        {
            self.define(name.word);
            tokens = rest;
        }
        if tokens.is_empty() {
            return;
        }
        let mut operands = Operands::new(tokens);
        match self.instruction(&mut operands).and_then(|instruction| operands.end().map(|()| instruction)) {
            Ok(instruction) => {
                self.loader.add(book_line(self.loader.next_index(), operands.text(), MEANINGS), operands.span());
                self.code.instructions.push(instruction);
            }
            Err(error) => self.loader.report(*error),
        }
    }

    fn instruction(&mut self, operands: &mut Operands<'_, 'a>) -> Fallible<Instruction> {
        use Instruction::*;
        let mnemonic = operands.mnemonic().text;
        if let Some(relation) = Relation::named(mnemonic) {
            return Ok(Compare(relation, tag(operands)?));
        }
        Ok(match mnemonic {
            "add" => Add(numeric_tag(operands)?),
            "sub" => Sub(numeric_tag(operands)?),
            "mul" => Mul(numeric_tag(operands)?),
            "div" => Div(numeric_tag(operands)?),
            "neg" => Neg(numeric_tag(operands)?),
            "and" => And,
            "or" => Or,
            "not" => Not,
            "inc" => Inc(tag(operands)?, number(operands)?),
            "dec" => Dec(tag(operands)?, number(operands)?),
            "conv" => Conv(tag(operands)?, tag(operands)?),
            "ldc" => Ldc(self.constant(operands)?),
            "ldo" => Ldo(tag(operands)?, number(operands)?),
            "sro" => Sro(tag(operands)?, number(operands)?),
            "ind" => Ind(tag(operands)?),
            "sto" => Sto(tag(operands)?),
            "lod" => Lod(tag(operands)?, number(operands)?, number(operands)?),
            "lda" => Lda(number(operands)?, number(operands)?),
            "str" => Str(tag(operands)?, number(operands)?, number(operands)?),
            "dpl" => Dpl(tag(operands)?),
            "sli" => Sli(tag(operands)?),
            "ujp" => Ujp(self.target(operands)?),
            "fjp" => Fjp(self.target(operands)?),
            "ixj" => Ixj(self.target(operands)?),
            "ixa" => Ixa(number(operands)?),
            "chk" => Chk(number(operands)?, number(operands)?),
            "ldd" => Ldd(number(operands)?),
            "movs" => Movs(number(operands)?),
            "movd" => Movd(number(operands)?),
            "new" => New,
            "mst" => Mst(number(operands)?),
            "mstf" => Mstf(number(operands)?, number(operands)?),
            "cup" => Cup(number(operands)?, self.target(operands)?),
            "smp" => Smp(number(operands)?),
            "cupi" => Cupi(number(operands)?, number(operands)?),
            "ssp" => Ssp(number(operands)?),
            "sep" => Sep(number(operands)?),
            "ent" => Ent(number(operands)?, number(operands)?),
            "retp" => Retp,
            "retf" => Retf,
            "in" => In(operands
                .next("`i`, `r`, `b` or `c`", |word| Tag::from_letter(word).filter(|&tag| tag != Tag::Address))?),
            "out" => match tag(operands)? {
                Tag::Real if operands.optional(|word| (word == "i").then_some(())).is_some() => OutFixed,
                tag => Out(tag),
            },
            "hlt" => Hlt,
            "pop" => self.warn_of_fork(operands, Pop),
            "mod" => self.warn_of_fork(operands, Mod),
            "xor" => self.warn_of_fork(operands, Xor),
            _ => {
                let error = operands.unknown(Course::Antwerp.title(), mnemonics());
                return Err(if mnemonic == "stp" { error.help("it stops with `hlt`").into() } else { error });
            }
        })
    }

    fn warn_of_fork(&mut self, operands: &Operands, instruction: Instruction) -> Instruction {
        let message = format!("only a fork of Antwerp's machine has {}", operands.mnemonic().shown());
        let warning = Diagnostic::warning("machine-fork-instruction", message);
        self.loader.report(warning.at(operands.span(), "the course's own machine refuses this line"));
        instruction
    }

    fn constant(&self, operands: &mut Operands) -> Fallible<Value> {
        let tag = tag(operands)?;
        let number = match tag {
            Tag::Real => return operands.next("a real with digits on both sides of its point", real).map(Value::real),
            Tag::Boolean => {
                operands.next("`t` or `f`", |word| ["f", "t"].iter().position(|&truth| truth == word))? as i64
            }
            Tag::Character => operands.next("a character in quotes, or its code", |word| self.character(word))?,
            _ => number(operands)?.into(),
        };
        Ok(Value::new(tag, number))
    }

    fn character(&self, word: &str) -> Option<i64> {
        let byte = match self.loader.bytes_of(word)[..] {
            [b'\'', byte, b'\''] => byte,
            [b'\'', b'\\', letter, b'\''] => ESCAPES.iter().find(|escape| escape.0 == letter)?.1,
            _ => return clamped(word).map(i64::from),
        };
        Some(byte.into())
    }

    fn target(&mut self, operands: &mut Operands<'_, 'a>) -> Fallible<Label> {
        let name = operands.next("a label", |word| is_name(word).then_some(word))?;
        if Tag::from_letter(name).is_some() || name == "t" || name == "f" || mnemonics().any(|word| word == name) {
            let error = Diagnostic::error("machine-reserved-label", format!("`{name}` cannot serve as a label"));
            let note = "Antwerp's machine reserves its mnemonics and the letters a, b, c, f, i, r and t";
            let help = "begin every label with a prefix of your own";
            return Err(error.at(operands.last().span, "").note(note).help(help).into());
        }
        self.uses.push(operands.last());
        Ok(self.label(name).0)
    }

    fn label(&mut self, name: &'a str) -> &mut (Label, Option<Span>) {
        self.labels.entry(name).or_insert_with(|| {
            self.code.labels.push((name.to_owned(), None));
            (self.code.labels.len() as Label - 1, None)
        })
    }

    fn define(&mut self, name: Word<'a>) {
        let (label, definition) = self.label(name.text);
        let (label, first) = (*label, *definition.get_or_insert(name.span));
        if first != name.span {
            return self.loader.duplicate_label(name, first);
        }
        self.code.labels[label as usize].1 = Some(self.code.instructions.len());
        self.loader.label(name.text);
    }

    /// These are no errors, since the real machine runs such a program until it takes the jump.
    fn warn_of_undefined_labels(&mut self) {
        for &name in self.uses.iter().filter(|name| self.labels[name.text].1.is_none()) {
            let defined = self.code.labels.iter().filter(|(_, index)| index.is_some()).map(|(name, _)| name.as_str());
            let mut warning = self.loader.undefined_label(name, defined).note("the run fails if this jump is taken");
            warning.severity = Severity::Warning;
            self.loader.report(warning);
        }
    }
}

const ESCAPES: [(u8, u8); 7] =
    [(b'n', b'\n'), (b't', b'\t'), (b'v', 11), (b'b', 8), (b'r', b'\r'), (b'a', 7), (b'\'', b'\'')];

/// The length of the token that begins the text, if one does.
fn token_length(text: &str) -> Option<usize> {
    let bytes = text.as_bytes();
    let digits_end = |start: usize| start + bytes[start..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    match bytes {
        [b':', ..] => Some(1),
        [b'\'', b'\\', letter, b'\'', ..] if !letter.is_ascii_digit() => Some(4),
        [b'\'', ..] => {
            let length = 1 + text[1..].chars().next()?.len_utf8();
            text[length..].starts_with('\'').then_some(length + 1)
        }
        [b'+' | b'-', b'0'..=b'9', ..] | [b'0'..=b'9', ..] => {
            let end = digits_end(1);
            Some(if let [b'.', b'0'..=b'9', ..] = bytes[end..] { digits_end(end + 1) } else { end })
        }
        _ if is_name(text) => {
            Some(bytes.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count())
        }
        _ => None,
    }
}

fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| first.is_ascii_alphabetic())
}

fn tag(operands: &mut Operands) -> Fallible<Tag> {
    operands.next("a type letter (`i`, `r`, `b`, `c` or `a`)", Tag::from_letter)
}

fn numeric_tag(operands: &mut Operands) -> Fallible<Tag> {
    operands.next("`i` or `r`", |word| Tag::from_letter(word).filter(|tag| matches!(tag, Tag::Integer | Tag::Real)))
}

fn number(operands: &mut Operands) -> Fallible<i32> {
    operands.next("an integer", clamped)
}

fn clamped(word: &str) -> Option<i32> {
    integer(word).map(|number| number.clamp(i32::MIN.into(), i32::MAX.into()) as i32)
}

fn real(word: &str) -> Option<f64> {
    word.parse().ok().filter(|_| word.contains('.'))
}
