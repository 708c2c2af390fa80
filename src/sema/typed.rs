//! The typed tree: what analysis hands to code generation.
//!
//! Every name is resolved, every conversion and check is written out, and every extension is
//! expressed in the few forms that the schemes translate.

use std::rc::Rc;

use super::types::{Signature, TypeId, Types};
use crate::pcode::debug::{Role, Subject};
use crate::pcode::{Instruction, Set, StandardProcedure, Text, VariantPart, VariantPartId};
use crate::source::Span;

#[derive(Debug)]
pub struct Program {
    /// The main program is [`RoutineId::MAIN`]. A routine that is not within it is never called.
    pub routines: Vec<Routine>,
    pub variables: Vec<Variable>,
    pub types: Types,
    pub variant_parts: Vec<VariantPart>,
    /// For each variant part, the type of its tag.
    pub tag_types: Vec<TypeId>,
    /// For each label, the routine in whose body it stands.
    pub label_owners: Vec<RoutineId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RoutineId(pub usize);

impl RoutineId {
    pub const MAIN: RoutineId = RoutineId(0);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VariableId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LabelId(pub usize);

/// A procedure, a function or the main program.
#[derive(Debug)]
pub struct Routine {
    pub name: String,
    pub signature: Rc<Signature>,
    /// The heading, the `begin` and the `end`.
    pub heading: Span,
    pub begin: Span,
    pub end: Span,
    pub parent: Option<RoutineId>,
    /// The nesting depth of its own names and its body. Its name has one less.
    pub depth: i64,
    /// What its frame holds, in the order of the offsets.
    pub variables: Vec<VariableId>,
    pub frame_size: i64,
    pub dynamic_arrays: Vec<DynamicArray>,
    pub inner: Vec<RoutineId>,
    pub body: Vec<Statement>,
    pub definition: Definition,
    pub is_library: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition {
    /// Only the heading has been seen.
    Forward,
    Block,
    Standard(StandardProcedure),
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub ty: TypeId,
    /// ρ is this offset together with the owner's nesting depth.
    pub owner: RoutineId,
    pub offset: i64,
    pub role: Role,
    /// Whether its cell holds the variable's address, as for a `var` parameter.
    pub is_reference: bool,
    pub is_read_only: bool,
}

impl Variable {
    /// How many cells it takes in its frame.
    pub fn cells(&self, types: &Types) -> i64 {
        if self.is_reference { 1 } else { types[self.ty].size }
    }
}

/// An array whose elements lie above the static part of the frame.
#[derive(Debug)]
pub enum DynamicArray {
    /// A value parameter, whose elements are still the caller's.
    Parameter(VariableId),
    /// A variable; the statements store its bounds in its descriptor.
    Local { descriptor: VariableId, bounds: Vec<Statement>, rank: i64, element_size: i64 },
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
    /// False for a part into which analysis has split a statement.
    pub is_written: bool,
}

#[derive(Clone, Debug)]
pub enum StatementKind {
    Assign(Place, Expression),
    /// A call, whose result is dropped if it has one.
    Evaluate(Expression),
    /// The pointer, and the size of its target.
    New(Place, i64),
    Sequence(Vec<Statement>),
    If(Expression, Box<Statement>, Option<Box<Statement>>),
    While(Expression, Box<Statement>),
    Repeat(Vec<Statement>, Expression),
    For(Box<For>),
    Case(Box<Case>),
    /// The statements that save the addresses of the records, and the body.
    With(Vec<Statement>, Box<Statement>),
    Goto(LabelId),
    Label(LabelId),
}

/// `for v := e1 to e2 do body`, with the temporaries t1 and t2.
#[derive(Clone, Debug)]
pub struct For {
    /// `t1 := e1; t2 := e2`
    pub limits: [Statement; 2],
    /// `t1 <= t2`
    pub is_entered: Expression,
    /// `v := t1`
    pub start: Statement,
    pub body: Statement,
    /// `v < t2`
    pub is_unfinished: Expression,
    /// `v := succ(v)`
    pub step: Statement,
    pub direction: Direction,
}

/// `to` or `downto`.
#[derive(Clone, Copy, Debug)]
pub enum Direction {
    Up,
    Down,
}

#[derive(Clone, Debug)]
pub struct Case {
    /// `t := e`
    pub save: Statement,
    /// `t`, an integer.
    pub selector: Expression,
    /// In rising order.
    pub choices: Vec<CaseRange>,
    pub arms: Vec<Statement>,
    pub otherwise: Option<Statement>,
}

/// The labels from `low` to `high`, and the number of the arm that they lead to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct CaseRange {
    pub low: i64,
    pub high: i64,
    pub arm: usize,
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub kind: ExpressionKind,
    pub ty: TypeId,
    pub span: Span,
}

/// The value of a record, an array or a `string[n]` is its address.
#[derive(Clone, Debug)]
pub enum ExpressionKind {
    Constant(Value),
    Variable(Box<Place>),
    Address(Box<Place>),
    /// The address of a routine's code.
    Routine(RoutineId),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    Square(Box<Expression>),
    Binary(Operator, Box<Expression>, Box<Expression>),
    /// `and` or `or`, whose right side is evaluated only if it decides.
    ShortCircuit(Operator, Box<Expression>, Box<Expression>),
    /// The same value, in the type of this expression.
    Convert(Box<Expression>),
    /// An integer or a set that must lie within a range.
    Check(Box<Expression>, Range, Subject),
    Call(Box<Call>),
    /// One instruction, after its operands.
    Primitive(Instruction, Vec<Expression>),
    /// A value that some statements prepare.
    After(Vec<Statement>, Box<Expression>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// An integer, a character, a Boolean or a member of an enumeration.
    Ordinal(i64),
    Real(f64),
    Text(Text),
    Set(Box<Set>),
    Nil,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    And,
    Or,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The values from `low` to `high` of an ordinal type.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub low: i64,
    pub high: i64,
    pub ty: TypeId,
}

impl Range {
    pub const fn integers(low: i64, high: i64) -> Range {
        Range { low, high, ty: TypeId::INTEGER }
    }

    pub fn length(self) -> i64 {
        self.high.saturating_sub(self.low).saturating_add(1)
    }

    pub fn contains(self, value: i64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    pub fn covers(self, other: Range) -> bool {
        self.low <= other.low && other.high <= self.high
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    pub callee: Callee,
    pub arguments: Vec<Argument>,
}

#[derive(Clone, Copy, Debug)]
pub enum Callee {
    Declared(RoutineId),
    /// Two cells in a frame: a code address and a static link.
    Formal(VariableId),
}

#[derive(Clone, Debug)]
pub enum Argument {
    Value(Expression),
    Reference(Place),
    /// The cells at an address.
    Copy(Expression, i64),
    /// The 3n + 2 cells that describe an array.
    Descriptor(Vec<Expression>, Span),
    Routine(Callee, Span),
}

/// A variable access: `x r`, where r is a row of selectors.
#[derive(Clone, Debug)]
pub struct Place {
    pub base: Base,
    pub selectors: Vec<Selector>,
    pub ty: TypeId,
    pub span: Span,
    /// Whether it is a component of a packed variable.
    pub is_packed: bool,
    pub is_read_only: bool,
}

#[derive(Clone, Debug)]
pub enum Base {
    Variable(VariableId, Span),
    /// What an expression gives the address of.
    At(Box<Expression>),
}

#[derive(Clone, Debug)]
pub struct Selector {
    pub kind: SelectorKind,
    /// From the start of the access to the end of this selector.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum SelectorKind {
    Field {
        name: Rc<str>,
        offset: i64,
        tag_of: Option<VariantPartId>,
    },
    Follow {
        is_checked: bool,
    },
    /// Indexes into a static array; g is the size of what they select.
    Index {
        indexes: Vec<Index>,
        g: i64,
    },
    /// Indexes through a descriptor.
    DynamicIndex {
        indexes: Vec<Index>,
        g: i64,
    },
    /// An index into a string or a growable array, whose first index is `index.range.low`.
    Element {
        index: Box<Index>,
        g: i64,
        takes_own_copy: bool,
    },
    /// An instruction that leaves an address for an address: a file's buffer, or bookkeeping.
    Apply(Instruction),
}

#[derive(Clone, Debug)]
pub struct Index {
    /// An integer.
    pub value: Expression,
    /// Of a dynamic array, only the type is known.
    pub range: Range,
    pub is_checked: bool,
}

/// For an array with these bounds: each d⁽ʲ⁾, the number of elements that a step in dimension j
/// passes, and d = Σ lⱼ·d⁽ʲ⁾.
pub fn strides(ranges: &[Range]) -> (Vec<i64>, i64) {
    let mut strides = vec![0; ranges.len()];
    let mut stride: i64 = 1;
    let mut d: i64 = 0;
    for (j, range) in ranges.iter().enumerate().rev() {
        strides[j] = stride;
        d = d.wrapping_add(range.low.wrapping_mul(stride));
        stride = stride.wrapping_mul(range.length());
    }
    (strides, d)
}
