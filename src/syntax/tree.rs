//! The syntax tree: the program as it was written, with no name resolved.
//!
//! Where the parser had to skip text it leaves an `Error` node, about which later phases say nothing.

use crate::source::Span;

/// An identifier as spelt, or a label. A numeric label is spelt without leading zeros.
#[derive(Clone, Debug, PartialEq)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// What one file holds.
#[derive(Debug)]
pub enum Module {
    Program(Program),
    Unit(Unit),
}

#[derive(Debug)]
pub struct Program {
    /// Absent when the heading is left out.
    pub name: Option<Name>,
    pub parameters: Vec<Name>,
    pub uses: Vec<Name>,
    pub block: Block,
}

#[derive(Debug)]
pub struct Unit {
    pub name: Name,
    pub interface_uses: Vec<Name>,
    /// Its routines have the body [`RoutineBody::Forward`], or are external.
    pub interface: Vec<Declaration>,
    pub implementation_uses: Vec<Name>,
    /// The block's body is the initialization part, which may be empty.
    pub implementation: Block,
    pub finalization: Vec<Statement>,
}

#[derive(Debug)]
pub struct Block {
    pub declarations: Vec<Declaration>,
    pub body: Vec<Statement>,
    /// The `begin` and the `end` around the body.
    pub begin: Span,
    pub end: Span,
}

#[derive(Debug)]
pub enum Declaration {
    Labels(Vec<Name>),
    /// `name = value`, or the typed constant `name: ty = value`.
    Constant {
        name: Name,
        ty: Option<Type>,
        value: Expression,
    },
    /// A whole `type` part, since a pointer may name a type that is defined later in it.
    Types(Vec<(Name, Type)>),
    Variables {
        names: Vec<Name>,
        ty: Type,
        initial: Option<Expression>,
    },
    Routine(Box<Routine>),
    /// Skipped text, with the names that it may have declared.
    Error(Vec<Name>),
}

impl Declaration {
    /// The names that it declares, but for the members of enumerations.
    pub fn names(&self) -> Vec<&Name> {
        match self {
            Declaration::Labels(names) | Declaration::Variables { names, .. } | Declaration::Error(names) => {
                names.iter().collect()
            }
            Declaration::Constant { name, .. } => vec![name],
            Declaration::Types(definitions) => definitions.iter().map(|(name, _)| name).collect(),
            Declaration::Routine(routine) => vec![&routine.name],
        }
    }
}

#[derive(Debug)]
pub struct Routine {
    pub name: Name,
    pub heading: Heading,
    pub body: RoutineBody,
}

#[derive(Debug)]
pub enum RoutineBody {
    Block(Block),
    Forward,
    /// `external 'wri'`: a standard procedure of the machine. Only pascalc's own units may say this.
    External(Name),
}

/// What a routine, a routine parameter and a procedural type share.
#[derive(Debug)]
pub struct Heading {
    pub is_function: bool,
    pub parameters: Vec<ParameterSection>,
    /// Absent for a procedure, and where a function's heading was given in its `forward` declaration.
    pub result: Option<Type>,
    /// From `procedure` or `function` to just before the semicolon.
    pub span: Span,
}

#[derive(Debug)]
pub enum ParameterSection {
    Data {
        mode: Mode,
        names: Vec<Name>,
        ty: Type,
        default: Option<Expression>,
    },
    Routine {
        name: Name,
        heading: Heading,
    },
    /// Skipped text, with the names that it may have declared.
    Error(Vec<Name>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Value,
    Var,
    Const,
    Out,
}

#[derive(Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    /// `name` or `unit.name`. Plain `string` is a name too.
    Named {
        unit: Option<Name>,
        name: Name,
    },
    Enumeration(Vec<Name>),
    Subrange(Expression, Expression),
    /// `string[n]`
    String(Expression),
    Array {
        packed: bool,
        indexes: Vec<Type>,
        element: Box<Type>,
    },
    /// `array of t`: a growable array, or in a parameter list an open one.
    ArrayOf(Box<Type>),
    /// `array of const`, in a parameter list.
    ArrayOfConst,
    /// `array [lo..hi: t; …] of element`, in a parameter list.
    Conformant {
        packed: bool,
        bounds: Vec<ConformantBounds>,
        element: Box<Type>,
    },
    Record {
        packed: bool,
        fields: Fields,
    },
    Set {
        packed: bool,
        element: Box<Type>,
    },
    File {
        packed: bool,
        element: Box<Type>,
    },
    Pointer(Name),
    Routine(Box<Heading>),
    Error,
}

#[derive(Debug)]
pub struct ConformantBounds {
    pub low: Name,
    pub high: Name,
    pub ty: Type,
}

#[derive(Debug, Default)]
pub struct Fields {
    pub fixed: Vec<(Vec<Name>, Type)>,
    pub variant_part: Option<Box<VariantPart>>,
}

#[derive(Debug)]
pub struct VariantPart {
    pub tag: Option<Name>,
    pub tag_type: Type,
    pub variants: Vec<(Vec<Choice>, Fields)>,
}

/// `low` or `low..high`: a case label, or a member of a set constructor.
#[derive(Debug)]
pub struct Choice {
    pub low: Expression,
    pub high: Option<Expression>,
}

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StatementKind {
    Empty,
    Labelled(Name, Box<Statement>),
    /// `target := value`, or with an operator `target += value`.
    Assign {
        target: Expression,
        operator: Option<BinaryOperator>,
        value: Expression,
    },
    /// A designator on its own, such as `p`, `p(x)` or `unit.p(x)`.
    Call(Expression),
    Goto(Name),
    Compound(Vec<Statement>),
    If {
        condition: Expression,
        then: Box<Statement>,
        otherwise: Option<Box<Statement>>,
    },
    Case {
        selector: Expression,
        arms: Vec<(Vec<Choice>, Statement)>,
        otherwise: Option<Vec<Statement>>,
    },
    While {
        condition: Expression,
        body: Box<Statement>,
    },
    Repeat {
        body: Vec<Statement>,
        condition: Expression,
    },
    For {
        variable: Name,
        first: Box<Expression>,
        last: Box<Expression>,
        downward: bool,
        body: Box<Statement>,
    },
    ForIn {
        variable: Name,
        collection: Expression,
        body: Box<Statement>,
    },
    With {
        records: Vec<Expression>,
        body: Box<Statement>,
    },
    Error,
}

#[derive(Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExpressionKind {
    Integer(i64),
    Real(f64),
    /// The bytes of a literal such as `'it''s'#13`, in the program's code page.
    Text(Vec<u8>),
    Nil,
    Name(Name),
    /// `record.field`, or `unit.name`.
    Field(Box<Expression>, Name),
    Index(Box<Expression>, Vec<Expression>),
    /// `pointer^` or `file^`
    Follow(Box<Expression>),
    /// A call or a cast.
    Call(Box<Expression>, Vec<Argument>),
    /// `@x`
    AddressOf(Box<Expression>),
    /// `[…]`: a set, or the elements of an open array.
    Set(Vec<Choice>),
    /// `(x)` is a value even when `x` is a variable. As an initial value it is an array of one element.
    Parenthesized(Box<Expression>),
    Unary(UnaryOperator, Box<Expression>),
    Binary(BinaryOperator, Box<Expression>, Box<Expression>),
    /// `(1, 2, 3)`, only as an initial value.
    ArrayValue(Vec<Expression>),
    /// `(x: 1; y: 2)`, only as an initial value.
    RecordValue(Vec<(Name, Expression)>),
    Error,
}

/// `value`, `value:width` or `value:width:decimals`.
#[derive(Debug)]
pub struct Argument {
    pub value: Expression,
    pub width: Option<Box<Expression>>,
    pub decimals: Option<Box<Expression>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Plus,
    Minus,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Add,
    Subtract,
    Multiply,
    /// `/`
    Divide,
    /// `**`
    Power,
    Div,
    Mod,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
}

impl BinaryOperator {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::Power => "**",
            Self::Div => "div",
            Self::Mod => "mod",
            Self::And => "and",
            Self::Or => "or",
            Self::Xor => "xor",
            Self::Shl => "shl",
            Self::Shr => "shr",
            Self::Equal => "=",
            Self::NotEqual => "<>",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::In => "in",
        }
    }

    pub fn is_comparison(self) -> bool {
        use BinaryOperator::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | In)
    }
}
