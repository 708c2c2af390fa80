//! Words that only the extensions reserve. A program may use them as names, so their neighbours tell which is meant.

use Kind::*;

use crate::source::{Diagnostic, Sources};
use crate::syntax::findings::Findings;
use crate::syntax::iso::Extension;
use crate::syntax::token::{Kind, Token};

/// What may follow a routine's heading, and means nothing to the P-machine.
const MODIFIERS: [&str; 10] =
    ["overload", "inline", "far", "near", "cdecl", "stdcall", "register", "pascal", "assembler", "noreturn"];

/// Gives each such word its kind, and drops the modifiers.
pub fn classify(mut tokens: Vec<Token>, sources: &Sources, findings: &mut Findings) -> Vec<Token> {
    let mut context = Context::new();
    let (mut next, mut kept) = (0, 0);
    let mut buffer = [0; LONGEST_WORD];
    while let Some(&(mut token)) = tokens.get(next) {
        next += 1;
        let following = tokens.get(next).map_or(EndOfText, |token| token.kind);
        if matches!(token.kind, Name | File) && !is_plainly_a_name(context.previous, following) {
            let word = lowercase(sources.text(token.span), &mut buffer);
            if context.follows_heading && following == Semicolon && MODIFIERS.contains(&word) {
                findings.extension(Extension::Directive, token.span);
                next += 1;
                continue;
            }
            if let Some(what) = context.unsupported(word, following, findings.is_iso()) {
                let error = Diagnostic::error("not-supported", format!("{what} not supported"))
                    .at(token.span, "pascalc cannot go on from here")
                    .note("pascalc compiles standard Pascal and the procedural parts of Turbo and Free Pascal");
                findings.report(error);
                token.kind = Stop;
            } else if let Some(kind) = context.keyword(word, following) {
                token.kind = kind;
            }
            if matches!(token.kind, Xor | Shl | Shr) {
                findings.extension(Extension::Operator, token.span);
            }
        } else if token.kind == Name && !context.has_own_otherwise && context.previous != Dot {
            context.has_own_otherwise = sources.text(token.span).eq_ignore_ascii_case("otherwise");
        } else if token.kind == Caret && context.is_control_character(token, tokens[next]) && !findings.is_iso() {
            token = Token::new(Text, token.span.to(tokens[next].span));
            next += 1;
        }
        context.pass(token.kind);
        match tokens[..kept].last_mut() {
            Some(last) if (last.kind, token.kind) == (Text, Text) && last.span.end == token.span.start => {
                last.span.end = token.span.end;
            }
            _ => {
                tokens[kept] = token;
                kept += 1;
            }
        }
    }
    tokens.truncate(kept);
    tokens
}

fn is_plainly_a_name(previous: Kind, following: Kind) -> bool {
    matches!(following, Becomes | Comma | Colon | Equal) || matches!(previous, Dot | Comma | Procedure | Function)
}

const LONGEST_WORD: usize = "implementation".len();

fn lowercase<'b>(word: &str, buffer: &'b mut [u8; LONGEST_WORD]) -> &'b str {
    let Some(copy) = buffer.get_mut(..word.len()) else { return "" };
    copy.copy_from_slice(word.as_bytes());
    copy.make_ascii_lowercase();
    str::from_utf8(copy).unwrap_or("")
}

/// What the tokens so far tell about the next one.
struct Context {
    previous: Kind,
    /// The word that opened the current part: `const`, `type`, `var` or `begin`.
    part: Kind,
    is_unit: bool,
    /// Within a routine's heading, the number of open parentheses.
    heading: Option<usize>,
    follows_heading: bool,
    /// For each `begin`, `case` and `repeat` that is open, whether it is a `case`.
    blocks: Vec<bool>,
    has_own_otherwise: bool,
}

impl Context {
    fn new() -> Context {
        let blocks = Vec::new();
        let (is_unit, follows_heading, has_own_otherwise) = (false, false, false);
        Context {
            previous: EndOfText,
            part: Program,
            is_unit,
            heading: None,
            follows_heading,
            blocks,
            has_own_otherwise,
        }
    }

    fn keyword(&self, word: &str, following: Kind) -> Option<Kind> {
        let is_infix =
            self.previous.ends_operand() && (following.starts_operand() || matches!(following, Plus | Minus));
        Some(match word {
            "xor" if is_infix => Xor,
            "shl" if is_infix => Shl,
            "shr" if is_infix => Shr,
            "unit" if self.previous == EndOfText && following == Name => Unit,
            "uses"
                if matches!(self.previous, EndOfText | Semicolon | Interface | Implementation) && following == Name =>
            {
                Uses
            }
            "interface" if self.is_unit => Interface,
            "implementation" if self.is_unit => Implementation,
            "initialization" if self.is_unit => Initialization,
            "finalization" if self.is_unit => Finalization,
            "forward" if self.follows_heading && following == Semicolon => Forward,
            "external" if self.follows_heading && following == Text => External,

            "out" if self.heading.is_some() && following == Name => Out,
            "otherwise" if self.blocks.last() == Some(&true) && !self.has_own_otherwise => Otherwise,
            _ => return None,
        })
    }

    /// The subject and the verb of a message, if the word starts something that pascalc leaves out.
    fn unsupported(&self, word: &str, following: Kind, is_iso: bool) -> Option<&'static str> {
        let starts_type = self.part == Type && matches!(self.previous, Equal | Packed);
        let has_members = !matches!(following, Semicolon | DotDot | End);
        let starts_line = self.previous.precedes_statement() || self.previous == EndOfText;
        Some(match word {
            "class" | "interface" if starts_type && has_members => "classes are",
            "class" if starts_type && following == Semicolon && !is_iso => "classes are",
            "object" if starts_type && has_members => "objects are",
            "constructor" | "destructor" if starts_line && following == Name => "objects are",
            "try" if starts_line && following.starts_statement() => "exceptions are",
            "raise" if starts_line && following == Name => "exceptions are",
            "asm" if starts_line && following == Name => "assembly code is",
            "generic" | "specialize" if following == Name && (starts_line || starts_type || self.previous == Type) => {
                "generics are"
            }
            "generic" if matches!(following, Procedure | Function) => "generics are",
            "operator" if starts_line && self.blocks.is_empty() && following != OpenParenthesis => {
                "operator overloading is"
            }
            "library" if self.previous == EndOfText => "libraries are",
            "absolute" if self.part == Var && self.previous.ends_operand() && self.previous != Caret => "`absolute` is",
            "external" if self.follows_heading && following != Text => "external routines are",
            "file" if matches!(following, Semicolon | CloseParenthesis) && self.part != Begin && !is_iso => {
                "untyped files are"
            }
            _ => return None,
        })
    }

    /// Turbo Pascal writes Ctrl-M as `^M`.
    fn is_control_character(&self, caret: Token, next: Token) -> bool {
        let is_one_letter =
            next.kind == Name && next.span.start == caret.span.end && next.span.end == caret.span.end + 1;
        let is_in_value =
            matches!(self.part, Begin | Const) && !matches!(self.previous, Colon) && self.heading.is_none();
        is_one_letter && is_in_value && (self.previous == Text || !self.previous.ends_operand())
    }

    fn pass(&mut self, kind: Kind) {
        self.follows_heading = kind == Semicolon && (self.heading == Some(0) || self.previous == Forward);
        match (kind, self.heading) {
            (OpenParenthesis, Some(open)) => self.heading = Some(open + 1),
            (CloseParenthesis, Some(open)) => self.heading = Some(open.saturating_sub(1)),
            (Semicolon, Some(0)) => self.heading = None,
            (Procedure | Function, None) => self.heading = Some(0),
            (Const | Type | Var, None) => self.part = kind,
            (Begin | Repeat | Initialization, _) => {
                self.part = Begin;
                self.heading = None;
                self.blocks.push(false);
            }
            (Case, _) if self.part == Begin => self.blocks.push(true),
            (End | Until, _) => drop(self.blocks.pop()),
            (Unit, _) => self.is_unit = true,
            _ => {}
        }
        self.previous = kind;
    }
}
