//! The tokens of Pascal, and the patterns by which logos finds them.

use logos::Logos;

use crate::source::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// Whether a repair beside it was a guess, so that nothing more should be said about this spot.
    pub is_doubtful: bool,
}

impl Token {
    pub fn new(kind: Kind, span: Span) -> Token {
        Token { kind, span, is_doubtful: false }
    }
}

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[logos(skip r"[ \t\n\x0B\x0C\x1A]+")]
// Text pasted from a web page brings no-break and zero-width spaces.
#[logos(skip r"[\u{85}\u{A0}\u{AD}\u{2000}-\u{200F}\u{2028}-\u{202F}\u{205F}\u{2060}\u{3000}\u{FEFF}]")]
#[rustfmt::skip]
pub enum Kind {
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name,
    #[regex("[0-9]+")] Integer,
    #[regex(r"[0-9]+(\.[0-9]+|(\.[0-9]+)?[eE][+-]?[0-9]+)")] Real,
    /// The pattern finds only the start of a string; the lexer reads the rest.
    #[regex("'|#[0-9$]")] Text,

    // The reserved words of ISO 7185.
    #[token("and", ignore(case))] And,
    #[token("array", ignore(case))] Array,
    #[token("begin", ignore(case))] Begin,
    #[token("case", ignore(case))] Case,
    #[token("const", ignore(case))] Const,
    #[token("div", ignore(case))] Div,
    #[token("do", ignore(case))] Do,
    #[token("downto", ignore(case))] Downto,
    #[token("else", ignore(case))] Else,
    #[token("end", ignore(case))] End,
    #[token("file", ignore(case))] File,
    #[token("for", ignore(case))] For,
    #[token("function", ignore(case))] Function,
    #[token("goto", ignore(case))] Goto,
    #[token("if", ignore(case))] If,
    #[token("in", ignore(case))] In,
    #[token("label", ignore(case))] Label,
    #[token("mod", ignore(case))] Mod,
    #[token("nil", ignore(case))] Nil,
    #[token("not", ignore(case))] Not,
    #[token("of", ignore(case))] Of,
    #[token("or", ignore(case))] Or,
    #[token("packed", ignore(case))] Packed,
    #[token("procedure", ignore(case))] Procedure,
    #[token("program", ignore(case))] Program,
    #[token("record", ignore(case))] Record,
    #[token("repeat", ignore(case))] Repeat,
    #[token("set", ignore(case))] Set,
    #[token("then", ignore(case))] Then,
    #[token("to", ignore(case))] To,
    #[token("type", ignore(case))] Type,
    #[token("until", ignore(case))] Until,
    #[token("var", ignore(case))] Var,
    #[token("while", ignore(case))] While,
    #[token("with", ignore(case))] With,

    // Words that a program may also use as names. `lexer::words` tells which is meant.
    External, Finalization, Forward, Implementation, Initialization, Interface,
    Otherwise, Out, Shl, Shr, Unit, Uses, Xor,

    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("=")] Equal,
    #[token("<>")] NotEqual,
    #[token("<")] Less,
    #[token("<=")] LessOrEqual,
    #[token(">")] Greater,
    #[token(">=")] GreaterOrEqual,
    #[token("(")] OpenParenthesis,
    #[token(")")] CloseParenthesis,
    #[token("[")] #[token("(.")] OpenBracket,
    #[token("]")] #[token(".)")] CloseBracket,
    #[token(".")] Dot,
    #[token("..")] DotDot,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token(":=")] Becomes,
    #[token("^")] Caret,
    #[token("@")] At,
    #[token("**")] StarStar,
    #[token("+=")] PlusBecomes,
    #[token("-=")] MinusBecomes,
    #[token("*=")] StarBecomes,
    #[token("/=")] SlashBecomes,

    // What the lexer deals with itself.
    #[token("{")] #[token("(*")] Comment,
    #[token("//")] LineComment,
    #[regex(r"\$[0-9A-Fa-f]+|%[01]+|&[0-7]+")] BasedInteger,
    #[token("<<")] #[token(">>")] Shift,
    /// A symbol of another language.
    #[regex(r"==|===|!=|=<|=>|&&|\|\||/\*")] Foreign,

    /// Stands in for an expression or a type about which an error has been reported.
    Missing,
    /// Stands in for such a statement or declaration.
    Skipped,
    /// Something that has been reported, and after which reading on makes no sense.
    Stop,
    EndOfText,
}

impl Kind {
    pub fn is_reserved_word(self) -> bool {
        (Kind::And..=Kind::With).contains(&self)
    }

    pub fn starts_operand(self) -> bool {
        use Kind::*;
        matches!(self, Name | Integer | Real | Text | Nil | Missing | OpenParenthesis | OpenBracket | Not | At)
    }

    pub fn ends_operand(self) -> bool {
        use Kind::*;
        matches!(self, Name | Integer | Real | Text | Nil | Missing | CloseParenthesis | CloseBracket | Caret)
    }

    pub fn starts_statement(self) -> bool {
        use Kind::*;
        matches!(self, Name | Begin | If | Case | While | Repeat | For | With | Goto)
    }

    /// Whether a statement may begin after it.
    pub fn precedes_statement(self) -> bool {
        use Kind::*;
        matches!(self, Semicolon | Begin | Then | Else | Do | Repeat | Otherwise)
    }

    /// How a word or a punctuation mark is written.
    pub fn spelling(self) -> String {
        let mark = match self {
            Kind::Equal => "=",
            Kind::OpenParenthesis => "(",
            Kind::CloseParenthesis => ")",
            Kind::OpenBracket => "[",
            Kind::CloseBracket => "]",
            Kind::Dot => ".",
            Kind::DotDot => "..",
            Kind::Comma => ",",
            Kind::Colon => ":",
            Kind::Semicolon => ";",
            Kind::Becomes => ":=",
            word => return format!("{word:?}").to_lowercase(),
        };
        mark.to_owned()
    }
}
