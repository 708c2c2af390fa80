//! Reads one instruction from the words of a line.

use rustc_hash::FxHashMap;

use super::words::{Fallible, Word, Words, ranges, suggestion, unquoted};
use crate::pcode::{
    Constant, Description, INSTRUCTIONS, Instruction, Label, LabelDefinition, Operand, Operands, STANDARD_PROCEDURES,
    Set, StandardFile, StandardProcedure, Text, Type, VariantPartId,
};
use crate::source::{Diagnostic, Span, alternatives};

/// The most static links that one instruction may follow.
const DEEPEST_NESTING: i64 = 65_535;

/// The labels met so far, numbered in that order.
#[derive(Default)]
pub struct Labels {
    pub definitions: Vec<LabelDefinition>,
    /// Where each was defined, or else first used.
    pub spans: Vec<Span>,
    by_name: FxHashMap<String, Label>,
}

impl Labels {
    pub fn named(&mut self, name: &str, span: Span) -> Label {
        self.by_name.get(name).copied().unwrap_or_else(|| {
            let label = Label(self.definitions.len() as u32);
            // The book's jumps name an instruction by its number, which needs no definition.
            let address = name.parse::<u32>().map_or(LabelDefinition::UNDEFINED, |number| number as usize);
            self.definitions.push(LabelDefinition { name: name.to_owned(), address });
            self.spans.push(span);
            self.by_name.insert(name.to_owned(), label);
            label
        })
    }
}

pub fn read_instruction(mnemonic: Word, words: &mut Words, labels: &mut Labels) -> Fallible<Instruction> {
    let mut rows =
        (0..INSTRUCTIONS.len()).filter(|&row| INSTRUCTIONS[row].mnemonic().eq_ignore_ascii_case(mnemonic.text));
    let row = rows.next().ok_or_else(|| unknown_instruction(mnemonic, words))?;
    if INSTRUCTIONS[row].mnemonic() == "out" && words.clone().map(|word| word.text).eq(["r", "i"]) {
        words.nth(1);
        return Ok(Instruction::OutFixed);
    }
    let description = &INSTRUCTIONS[row];
    let mut reader = Reader { words, labels };
    let read = Instruction::read(row, &mut reader).and_then(|instruction| {
        let span = mnemonic.span.to(words.last);
        words.end()?;
        match objection(&instruction) {
            Some(objection) => Err(Diagnostic::error("listing-wrong-operand", objection).at(span, "").into()),
            None => Ok(instruction),
        }
    });
    read.map_err(|error| {
        let Description { form, stack, meaning, group, .. } = description;
        let see = format!("the manual's page on the instruction set has it under \"{group}\"");
        error.note(format!("the form is `{form}`, for the stack {stack}. {meaning}")).note(see).into()
    })
}

fn unknown_instruction(mnemonic: Word, words: &Words) -> Diagnostic {
    let error = Diagnostic::error("listing-unknown-instruction", format!("{} is not an instruction", mnemonic.shown()))
        .at(mnemonic.span, "unknown instruction");
    if StandardProcedure::named(mnemonic.text).is_some() {
        error.help(format!("it is a standard procedure: write `csp {}`", mnemonic.text))
    } else if let Some(help) = suggestion(mnemonic.text, INSTRUCTIONS.iter().map(|row| row.mnemonic())) {
        error.help(help)
    } else if words.peek().is_none_or(|word| word.text == ":") {
        error.help("a label ends in a colon, with no space before it")
    } else {
        error
    }
}

/// Why the operands make no sense, though each is of the right kind.
fn objection(instruction: &Instruction) -> Option<String> {
    use Instruction::*;
    let mnemonic = instruction.description().mnemonic();
    let letters = match instruction {
        Add(_) | Sub(_) | Mul(_) | Div(_) | Neg(_) | Abs(_) => "ir",
        Inc(..) | Dec(..) | Conv(..) | Out(_) => "abcir",
        In(_) => "bcir",
        Les(_) | Grt(_) => "abcirpv",
        _ => "abcirpsv",
    };
    for operand in instruction.operands() {
        if let Operand::Type(ty) = operand
            && !letters.contains(ty.letter())
        {
            let allowed = alternatives(letters.chars());
            return Some(format!("`{mnemonic}` works on {allowed}, and not on `{}`", ty.letter()));
        }
    }
    match *instruction {
        Lod(_, p, _) | Str(_, p, _) | Lda(p, _) | Mst(p) | Mstf(p, _) | Cupi(p, _) | Gto(p, ..)
            if !(0..=DEEPEST_NESTING).contains(&p) =>
        {
            Some(format!("a difference of nesting depths must lie in 0..{DEEPEST_NESTING}, and this is {p}"))
        }
        Mov(n) | Movs(n) | Cup(n, _) | Smp(n) | Ssp(n) | Sep(n) | Ent(n, _) | Und(n) | Rel(n) | Gto(_, n, _)
            if n < 0 =>
        {
            Some(format!("`{mnemonic}` takes a number of cells, and {n} is negative"))
        }
        Ent(_, n) | Ald(_, _, n) if n < 0 => Some(format!("`{mnemonic}` takes a size, and {n} is negative")),
        Chd(n) | Ald(_, n, _) if n < 1 => Some(format!("dimensions are counted from 1, and this is {n}")),
        _ => None,
    }
}

struct Reader<'a, 'line> {
    words: &'a mut Words<'line>,
    labels: &'a mut Labels,
}

impl Operands for Reader<'_, '_> {
    type Error = Box<Diagnostic>;

    fn ty(&mut self) -> Fallible<Type> {
        let letter = |word: &str| Type::from_letter(word.parse::<char>().ok()?.to_ascii_lowercase());
        self.words.expect("a type letter (a, b, c, i, r, p, s or v)", letter)
    }

    fn number(&mut self) -> Fallible<i64> {
        self.words.number()
    }

    fn label(&mut self) -> Fallible<Label> {
        let is_name = |word: &str| !word.starts_with(['"', '\'', '[', '-']) && !word.ends_with(':');
        let name = self.words.expect("a label", |word| is_name(word).then(|| word.to_owned()))?;
        Ok(self.labels.named(&name, self.words.last))
    }

    fn constant(&mut self) -> Fallible<Constant> {
        Ok(match self.ty()? {
            Type::Address if self.words.accept("nil") => Constant::Address(0),
            Type::Address => Constant::Address(self.number()?),
            Type::Boolean => Constant::Boolean(self.words.expect("`true` or `false`", boolean)?),
            Type::Character => Constant::Character(self.words.expect("a character such as 'a' or 97", character)?),
            Type::Integer => Constant::Integer(self.number()?),
            Type::Real => Constant::Real(self.words.expect("a real number", |word| word.parse().ok())?),
            Type::Procedure => Constant::Procedure(self.label()?),
            Type::Set => Constant::Set(self.words.expect("a set of 0..255 such as [1,3..7]", set)?),
            Type::Vector => Constant::Vector(self.text()?),
        })
    }

    fn text(&mut self) -> Fallible<Text> {
        self.words.text().map(Text::from)
    }

    fn file(&mut self) -> Fallible<StandardFile> {
        let named = |word: &str| StandardFile::ALL.into_iter().find(|file| file.name() == word);
        self.words.expect("`input`, `output`, `error` or `scratch`", named)
    }

    fn procedure(&mut self) -> Fallible<StandardProcedure> {
        let written = self.words.peek().map_or("", |word| word.text);
        self.words.expect("a standard procedure", StandardProcedure::named).map_err(|error| {
            match suggestion(written, STANDARD_PROCEDURES.iter().map(|signature| signature.name)) {
                Some(help) => error.help(help).into(),
                None => error,
            }
        })
    }

    fn variant_part(&mut self) -> Fallible<VariantPartId> {
        self.words.expect("the number of a variant part", |word| word.parse().ok().map(VariantPartId))
    }
}

fn boolean(word: &str) -> Option<bool> {
    match word.to_ascii_lowercase().as_str() {
        "true" | "t" | "1" => Some(true),
        "false" | "f" | "0" => Some(false),
        _ => None,
    }
}

fn character(word: &str) -> Option<u8> {
    match unquoted(word).as_deref() {
        Some([code]) => Some(*code),
        _ => word.parse().ok(),
    }
}

fn set(word: &str) -> Option<Box<Set>> {
    let mut set = Box::<Set>::default();
    ranges::<u8>(word)?.into_iter().flat_map(|(low, high)| low..=high).for_each(|member| set.insert(member));
    Some(set)
}
