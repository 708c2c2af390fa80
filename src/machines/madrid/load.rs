//! Reads a Madrid listing: instructions that each end in `;`, laid out freely.

use super::instruction::{Instruction, Value};
use crate::machines::Course;
use crate::machines::shared::{Loader, Operands, Token, book_line};
use crate::pcode::words::Fallible;
use crate::source::{Diagnostic, SourceFile, Span};
use crate::vm::Relation;

const MNEMONICS: &str = "add sub mul div neg and or not equ neq les leq grt geq inc dec ldc ldo sro ind sto lod lda str \
                         dpl sli ujp fjp ixj ixa chk ldd movs movd new mst cup ssp sep retp retf stp";

/// Where this machine does not do as pascalc's own.
const MEANINGS: &[(&str, &str)] = &[
    ("add", "Adds. Integers wrap at 64 bits, here and in all arithmetic."),
    ("div", "Divides, rounding down: -7 div 2 is -4."),
    ("leq", "Less than or equal."),
    ("geq", "Greater than or equal."),
    ("ssp", "Makes room for the static part of the frame: `SP := MP + p - 1`. The cells keep what they held."),
    ("movd", "Copies an array onto the stack, from the old top upward. The address of its descriptor is at `MP + q`."),
    ("stp", "Stops the machine, and prints its registers and its store."),
];

pub fn load(loader: &mut Loader, name: &str, bytes: &[u8]) -> Vec<Instruction> {
    let file = loader.open(name, bytes);
    let mut instructions = Vec::new();
    for statement in tokens(&file, loader).split_inclusive(|token| token.word.text == ";") {
        let (mut words, semicolon) = match statement {
            [words @ .., last] if last.word.text == ";" => (words, Some(last.word.span)),
            words => (words, None),
        };
        if let ([], Some(span)) = (words, semicolon) {
            let error = Diagnostic::error("machine-empty-instruction", "there is no instruction before this `;`");
            loader.report(error.at(span, "remove it"));
        }
        while !words.is_empty() {
            let mut operands = Operands::new(words);
            match instruction(&mut operands).and_then(|read| ended(&operands, semicolon.is_some()).map(|()| read)) {
                Ok(instruction) => {
                    loader.add(book_line(instructions.len(), operands.text(), MEANINGS), operands.span());
                    instructions.push(instruction);
                }
                Err(error) => loader.report(*error),
            }
            // Where a `;` was forgotten, the next instruction is still worth checking.
            let rest = operands.rest();
            words = &rest[rest.iter().position(is_mnemonic).unwrap_or(rest.len())..];
        }
    }
    instructions
}

fn tokens<'a>(file: &'a SourceFile, loader: &mut Loader) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = file.text[start..].chars().next() {
        let rest = &file.text[start..];
        let run = |belongs: fn(&u8) -> bool| 1 + rest.bytes().skip(1).take_while(belongs).count();
        let (length, is_token) = match first {
            '{' => (rest.find('}').map_or(rest.len(), |close| close + 1), false),
            '\\' if rest.starts_with(r"\\") => (rest.find('\n').unwrap_or(rest.len()), false),
            // No blank is needed between tokens, not even in `ldctrue`.
            'l' if rest.starts_with("ldctrue") || rest.starts_with("ldcfalse") => ("ldc".len(), true),
            'a'..='z' | 'A'..='Z' => (run(u8::is_ascii_alphabetic), true),
            '0'..='9' | '-' => (run(u8::is_ascii_digit), true),
            _ => (first.len_utf8(), !first.is_whitespace()),
        };
        if is_token {
            tokens.push(Token::new(file, start..start + length));
        } else if first == '{' && !rest[..length].ends_with('}') {
            let error = Diagnostic::error("machine-open-comment", "this comment is never closed");
            loader.report(error.at(file.span(start..start + 1), "").help("end it with `}`"));
        }
        start += length;
    }
    tokens
}

fn instruction(operands: &mut Operands) -> Fallible<Instruction> {
    use Instruction::*;
    Ok(match operands.mnemonic().text {
        "add" => Add,
        "sub" => Sub,
        "mul" => Mul,
        "div" => Div,
        "neg" => Neg,
        "and" => And,
        "or" => Or,
        "not" => Not,
        "inc" => Inc(number(operands)?),
        "dec" => Dec(number(operands)?),
        "ldc" => match operands.optional(|word| word.parse().ok()) {
            Some(truth) => Ldc(Value::Bool(truth)),
            None => Ldc(Value::Int(number(operands)?)),
        },
        "ldo" => Ldo(number(operands)?),
        "sro" => Sro(number(operands)?),
        "ind" => Ind,
        "sto" => Sto,
        "lod" => Lod(number(operands)?, number(operands)?),
        "lda" => Lda(number(operands)?, number(operands)?),
        "str" => Str(number(operands)?, number(operands)?),
        "dpl" => Dpl,
        "sli" => Sli,
        "ujp" => Ujp(number(operands)?),
        "fjp" => Fjp(number(operands)?),
        "ixj" => Ixj(number(operands)?),
        "ixa" => Ixa(number(operands)?),
        "chk" => Chk(number(operands)?, number(operands)?),
        "ldd" => Ldd(number(operands)?),
        "movs" => Movs(number(operands)?),
        "movd" => Movd(number(operands)?),
        "new" => New,
        "mst" => Mst(number(operands)?),
        "cup" => Cup(number(operands)?, number(operands)?),
        "ssp" => Ssp(number(operands)?),
        "sep" => Sep(number(operands)?),
        "retp" => Retp,
        "retf" => Retf,
        "stp" => Stp,
        other => Compare(
            Relation::named(other).ok_or_else(|| operands.unknown(Course::Madrid.title(), MNEMONICS.split(' ')))?,
        ),
    })
}

/// An optional minus and digits, modulo 2⁶⁴.
fn number(operands: &mut Operands) -> Fallible<i64> {
    let read = operands.next("a number", |word| {
        let (sign, digits) = word.strip_prefix('-').map_or((1, word), |digits| (-1, digits));
        let append =
            |sum: i64, digit: char| Some(sum.wrapping_mul(10).wrapping_add(sign * i64::from(digit.to_digit(10)?)));
        digits.chars().try_fold(0, append).filter(|_| !digits.is_empty())
    });
    read.map_err(|error| remind(*error, operands))
}

fn ended(operands: &Operands, has_semicolon: bool) -> Fallible<()> {
    if operands.rest().first().map_or(has_semicolon, |next| !is_mnemonic(next)) {
        return operands.end().map_err(|error| remind(*error, operands));
    }
    let end = operands.span().end;
    let error = Diagnostic::error("machine-missing-semicolon", format!("`{}` lacks its `;`", operands.text()));
    Err(error.at(Span::new(end, end), "add `;` here").into())
}

/// The course's tables show type letters, and the book shows labels.
fn remind(error: Diagnostic, operands: &Operands) -> Box<Diagnostic> {
    let is_name = |token: &Token| token.word.text.starts_with(char::is_alphabetic) && !is_mnemonic(token);
    Box::new(match operands.rest().first() {
        Some(next) if is_name(next) => error.note("Madrid's machine takes no type letters and no labels, only numbers"),
        _ => error,
    })
}

fn is_mnemonic(token: &Token) -> bool {
    MNEMONICS.split(' ').any(|mnemonic| mnemonic == token.word.text)
}
