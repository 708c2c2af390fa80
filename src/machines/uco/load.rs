//! Reads a `.pcd` file: labels, instructions and `#define`s in any layout, or a listing with numbered lines.

use rustc_hash::FxHashMap;

use super::instruction::{Code, Instruction, MEANINGS, Returns, STANDARD_PROCEDURES, Standard, Value};
use crate::machines::Course;
use crate::machines::shared::{Loader, Operands, Token, book_line, integer};
use crate::pcode::words::{Fallible, Word};
use crate::source::{Diagnostic, SourceFile, Span};
use crate::vm::Relation;

/// Reads the file twice, since a label is usually defined after its use: first only to find the labels.
pub fn load(loader: &mut Loader, name: &str, bytes: &[u8]) -> Code {
    let file = loader.open(name, bytes);
    let tokens = tokens(&file);
    let (_, labels) = Reader::read(&mut Loader::new(), &tokens, None);
    let (code, _) = Reader::read(loader, &tokens, Some(&labels));
    code
}

/// The value of each label, and where it is defined.
type Labels = FxHashMap<String, (i64, Span)>;

struct Reader<'l> {
    loader: &'l mut Loader,
    code: Code,
    defined: Labels,
    /// What the first reading found.
    known: Option<&'l Labels>,
}

impl<'l> Reader<'l> {
    fn read(loader: &'l mut Loader, mut tokens: &[Token], known: Option<&'l Labels>) -> (Code, Labels) {
        let code = Code { instructions: Vec::new(), strings: vec![Vec::new()] };
        let mut reader = Reader { loader, code, defined: Labels::default(), known };
        while !tokens.is_empty() {
            tokens = reader.item(tokens).unwrap_or_else(|error| {
                reader.loader.report(*error);
                // The line still counts, so that the numbers of those after it stay right.
                if !tokens[0].word.text.starts_with('#') {
                    reader.code.instructions.push(Instruction::Stp);
                }
                after_line(tokens)
            });
        }
        (reader.code, reader.defined)
    }

    /// Reads one item, and gives the tokens after it.
    fn item<'t, 'a>(&mut self, tokens: &'t [Token<'a>]) -> Fallible<&'t [Token<'a>]> {
        let (first, index) = (tokens[0].word, self.code.instructions.len() as i64);
        if is_label(first.text) {
            self.define(first, index);
            self.loader.label(first.text);
            Ok(&tokens[1..])
        } else if first.text.eq_ignore_ascii_case("#define") {
            let mut operands = Operands::new(tokens);
            operands.next("a label such as `L00001`", |word| is_label(word).then_some(()))?;
            let label = operands.last();
            self.define(label, operands.next("an integer", small_integer)?);
            Ok(operands.rest())
        } else if first.text == "iaddr" {
            // The heading of a numbered listing.
            Ok(after_line(tokens))
        } else if let Some(number) = integer(first.text) {
            let rest = after_line(tokens);
            match &tokens[1..tokens.len() - rest.len()] {
                // What follows the instruction on a numbered line is a comment.
                line if number == index && !line.is_empty() => self.add(line).map(|_| rest),
                _ => {
                    let message =
                        format!("{} is no operand here, and not the next instruction's number", first.shown());
                    Err(Diagnostic::error("machine-wrong-line", message)
                        .at(first.span, format!("that is {index}"))
                        .into())
                }
            }
        } else {
            self.add(tokens)
        }
    }

    fn define(&mut self, label: Word, value: i64) {
        let (_, first) = *self.defined.entry(label.text.to_ascii_uppercase()).or_insert((value, label.span));
        if first != label.span {
            self.loader.duplicate_label(label, first);
        }
    }

    fn add<'t, 'a>(&mut self, tokens: &'t [Token<'a>]) -> Fallible<&'t [Token<'a>]> {
        let mut operands = Operands::new(tokens);
        let instruction = self.instruction(&mut operands)?;
        let mut text = operands.text();
        text[..operands.mnemonic().text.len()].make_ascii_lowercase();
        self.loader.add(book_line(self.code.instructions.len(), text, MEANINGS), operands.span());
        self.code.instructions.push(instruction);
        Ok(operands.rest())
    }

    fn instruction(&mut self, operands: &mut Operands) -> Fallible<Instruction> {
        use Instruction::*;
        let mnemonic = operands.mnemonic().text.to_ascii_lowercase();
        if let Some(relation) = Relation::named(&mnemonic) {
            return type_letter(operands).map(|_| Compare(relation));
        }
        Ok(match mnemonic.as_str() {
            "mst" => Mst(self.number(operands)?),
            "cup" => Cup(self.number(operands)?, self.number(operands)?),
            "ent" => {
                let registers = [("sp", EntSp as fn(i64) -> Instruction), ("ep", EntEp)];
                let ent = operands.next("`sp` or `ep`", |word| look_up(word, &registers))?;
                ent(self.number(operands)?)
            }
            "rtn" => Rtn(
                match operands.optional(|word| look_up(word, &[("p", Returns::Nothing), ("u", Returns::ValueIfSet)])) {
                    Some(returns) => returns,
                    None => type_letter(operands).map(|_| Returns::Value)?,
                },
            ),
            "csp" => {
                Csp(operands.next("a standard procedure such as `wri`", |word| look_up(word, &STANDARD_PROCEDURES))?)
            }
            "sqt" => Csp(Standard::Sqrt),
            "stp" => Stp,
            "adi" => Integers(i32::wrapping_add),
            "sbi" => Integers(i32::wrapping_sub),
            "mpi" => Integers(i32::wrapping_mul),
            "dvi" => Divide(i32::checked_div),
            "mod" => Divide(i32::checked_rem),
            "ngi" => Integer(i32::wrapping_neg),
            "abi" => Integer(i32::wrapping_abs),
            "sqi" => Integer(|x| x.wrapping_mul(x)),
            "inc" | "dec" => {
                operands.optional(Value::zero);
                Step(if mnemonic == "inc" { 1 } else { -1 })
            }
            "adr" => Reals(|x, y| x + y),
            "sbr" => Reals(|x, y| x - y),
            "mpr" => Reals(|x, y| x * y),
            "dvr" => Dvr,
            "ngr" => Real(|x| -x),
            "abr" => Real(f64::abs),
            "sqr" => Real(|x| x * x),
            "ior" => Booleans(|x, y| x | y),
            "and" => Booleans(|x, y| x & y),
            "xor" => Booleans(|x, y| x ^ y),
            "not" => Not,
            "inn" => Inn,
            "uni" => Sets(|x, y| x | y),
            "ntr" | "int" => Sets(|x, y| x & y),
            "dif" => Sets(|x, y| x & !y),
            "cmp" => Cmp,
            "sgs" => Sgs,
            "ujp" => Ujp(self.number(operands)?),
            "xjp" => Xjp(self.number(operands)?),
            "fjp" => JumpIf(false, self.number(operands)?),
            "tjp" => JumpIf(true, self.number(operands)?),
            "flt" => Real(|x| x),
            "flo" => Flo,
            "trc" => ToInteger(f64::trunc),
            "rnd" => ToInteger(f64::round),
            "chr" => Chr,
            "ord" => Ord,
            "lda" => Lda(self.number(operands)?, self.number(operands)?),
            "ldc" => Ldc(self.constant(operands)?),
            "ldi" | "ind" => Ldi(type_letter(operands)?),
            "sti" => Sti(type_letter(operands)?),
            "ixa" => Ixa(self.number(operands)?),
            other => match other.strip_prefix("lv").and_then(Value::zero).filter(|&zero| zero != Value::Unset) {
                Some(zero) => Lv(zero, self.number(operands)?, self.number(operands)?),
                None => return Err(operands.unknown(Course::Uco.title(), MEANINGS.iter().map(|row| row.0))),
            },
        })
    }

    /// An integer, or a label that stands for one.
    fn number(&self, operands: &mut Operands) -> Fallible<i64> {
        let Some(name) = operands.optional(|word| is_label(word).then(|| word.to_ascii_uppercase())) else {
            return operands.next("an integer of 32 bits, or a label", small_integer);
        };
        let Some(known) = self.known else { return Ok(0) };
        let undefined = || Box::new(self.loader.undefined_label(operands.last(), std::iter::empty()));
        known.get(&name).map(|&(value, _)| value).ok_or_else(undefined)
    }

    fn constant(&mut self, operands: &mut Operands) -> Fallible<Value> {
        let truths = [("0", false), ("1", true), ("false", false), ("true", true)];
        Ok(match type_letter(operands)? {
            Value::Address(_) => Value::Address(self.number(operands)?),
            Value::Boolean(_) => Value::Boolean(operands.next("0 or 1", |word| look_up(word, &truths))?),
            Value::Real(_) => {
                Value::Real(operands.next("a real", |word| word.parse().ok().filter(|x: &f64| x.is_finite()))?)
            }
            // The document numbers the members from the most significant bit.
            Value::Set(_) => Value::Set(
                operands.next("a set's 64 bits as a number", |word| word.parse().ok().map(u64::reverse_bits))?,
            ),
            Value::Character(_) if let Some(code) = operands.optional(|word| word.parse().ok()) => {
                Value::Character(code)
            }
            // The course's compiler types some strings as characters, so the literal decides.
            zero @ (Value::Character(_) | Value::String(_)) => {
                match self.loader.bytes_of(&operands.next("a text in single quotes", unquoted)?) {
                    text if text.len() == 1 && zero == Value::Character(0) => Value::Character(text[0]),
                    text => {
                        self.code.strings.push(text);
                        Value::String(self.code.strings.len() - 1)
                    }
                }
            }
            _ => Value::Integer(self.number(operands)? as i32),
        })
    }
}

fn tokens(file: &SourceFile) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = file.text[start..].chars().next() {
        let rest = &file.text[start..];
        let (length, is_token) = match first {
            '{' => rest.find('}').map_or((1, true), |close| (close + 1, false)),
            '\'' => (quoted_length(rest), true),
            _ if first.is_whitespace() => (first.len_utf8(), false),
            _ => (rest.find(|letter: char| letter.is_whitespace() || letter == '{').unwrap_or(rest.len()), true),
        };
        if is_token {
            tokens.push(Token::new(file, start..start + length));
        }
        start += length;
    }
    tokens
}

/// Up to the closing quote, or else to the end of the line. A quote within the text is doubled.
fn quoted_length(text: &str) -> usize {
    let mut length = 0;
    while text[length..].starts_with('\'') {
        match text[length + 1..].find(['\'', '\n']).map(|offset| length + 1 + offset) {
            Some(close) if text[close..].starts_with('\'') => length = close + 1,
            line_end => return line_end.unwrap_or(text.len()),
        }
    }
    length
}

fn unquoted(word: &str) -> Option<String> {
    Some(word.strip_prefix('\'')?.strip_suffix('\'')?.replace("''", "'"))
}

fn after_line<'t, 'a>(tokens: &'t [Token<'a>]) -> &'t [Token<'a>] {
    &tokens[tokens.partition_point(|token| token.line == tokens[0].line)..]
}

fn is_label(word: &str) -> bool {
    word.strip_prefix(['L', 'l'])
        .is_some_and(|digits| digits.starts_with(char::is_numeric) && integer(digits).is_some())
}

fn small_integer(word: &str) -> Option<i64> {
    word.parse::<i32>().ok().map(i64::from)
}

/// Gives the zero of the type.
fn type_letter(operands: &mut Operands) -> Fallible<Value> {
    operands.next("a type letter (one of `a b c i r s t p x`)", Value::zero)
}

fn look_up<T: Copy>(word: &str, table: &[(&str, T)]) -> Option<T> {
    table.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)).map(|row| row.1)
}
