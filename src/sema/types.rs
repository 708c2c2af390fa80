//! Types, and the cells that their variables take.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::typed::{Expression, Range};
use crate::pcode::{self, Set, VariantPartId};
use crate::source::{Span, Standard};
use crate::syntax::tree::{Mode, Name};

/// Two types are the same only if they have the same id: Pascal compares types by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

impl TypeId {
    pub const ERROR: TypeId = TypeId(0);
    /// What a procedure yields.
    pub const NOTHING: TypeId = TypeId(1);
    pub const INTEGER: TypeId = TypeId(2);
    pub const REAL: TypeId = TypeId(3);
    pub const BOOLEAN: TypeId = TypeId(4);
    pub const CHAR: TypeId = TypeId(5);
    pub const TEXT: TypeId = TypeId(6);
    /// A string of any length, and also the type of a string constant.
    pub const STRING: TypeId = TypeId(7);
    /// The type of `nil` and of `@x`, which fits every pointer.
    pub const POINTER: TypeId = TypeId(8);
    pub const EMPTY_SET: TypeId = TypeId(9);
    pub const SHORT_STRING: TypeId = TypeId(10);
}

#[derive(Clone, Debug)]
pub enum Kind {
    Error,
    Nothing,
    /// All integer types hold 64 bits; the bounds are only what `low` and `high` say.
    Integer {
        low: i64,
        high: i64,
    },
    Real,
    Boolean,
    Char,
    Enumeration(Rc<[String]>),
    /// Its type is the host, which is never a subrange itself.
    Subrange(Range),
    Array {
        index: TypeId,
        element: TypeId,
        is_packed: bool,
    },
    /// One dimension of an array whose bounds are in a descriptor.
    Dynamic {
        index: TypeId,
        element: TypeId,
        is_packed: bool,
        bounds: Bounds,
    },
    Record(Rc<Record>),
    /// A set constructor is neither packed nor unpacked, and `[]` has no element type.
    Set {
        element: Option<TypeId>,
        is_packed: Option<bool>,
    },
    File {
        element: TypeId,
    },
    Pointer(Option<TypeId>),
    ShortString(i64),
    String,
    GrowableArray(TypeId),
    /// A formal routine has a static link; a procedural variable has none.
    Routine {
        signature: Rc<Signature>,
        is_formal: bool,
    },
}

/// Where the bounds of a dynamic array come from.
#[derive(Clone, Debug)]
pub enum Bounds {
    /// From the argument, under these two names.
    Conformant(Rc<[Name; 2]>),
    /// From 0 to one less than the argument's length.
    Open,
    /// From expressions in the declaration.
    Local,
}

#[derive(Debug, Default)]
pub struct Record {
    pub is_packed: bool,
    pub fields: Vec<Field>,
    /// Positions in `fields`, by name in lower case.
    pub positions: FxHashMap<String, usize>,
    pub variant_part: Option<VariantPartId>,
    pub size: i64,
    pub bytes: i64,
}

#[derive(Debug)]
pub struct Field {
    pub name: Rc<str>,
    pub span: Span,
    pub ty: TypeId,
    pub offset: i64,
    pub tag_of: Option<VariantPartId>,
    /// The variants that it lies in, the outermost first.
    pub variants: Vec<(VariantPartId, i64)>,
}

#[derive(Debug, Default)]
pub struct Signature {
    pub parameters: Vec<Parameter>,
    pub result: Option<TypeId>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    pub mode: Mode,
    pub ty: TypeId,
    /// Whether it is the first name of its section, as `a` is in `a, b: integer`.
    pub starts_section: bool,
    pub default: Option<Expression>,
}

#[derive(Debug)]
pub struct Type {
    pub kind: Kind,
    pub name: Option<String>,
    /// In cells.
    pub size: i64,
    /// What `sizeof` says: the size under Free Pascal.
    pub bytes: i64,
    pub alignment: i64,
    /// How deeply other types are nested in it.
    pub depth: usize,
    pub holds_file: bool,
    pub holds_vector: bool,
}

#[derive(Debug)]
pub struct Types(Vec<Type>);

impl std::ops::Index<TypeId> for Types {
    type Output = Type;

    fn index(&self, id: TypeId) -> &Type {
        &self.0[id.0 as usize]
    }
}

impl std::ops::IndexMut<TypeId> for Types {
    fn index_mut(&mut self, id: TypeId) -> &mut Type {
        &mut self.0[id.0 as usize]
    }
}

impl Types {
    /// The types that [`TypeId`] has constants for, in that order.
    pub fn new(standard: Standard) -> Types {
        let integer = match standard {
            Standard::Iso => Kind::Integer { low: -i64::MAX, high: i64::MAX },
            Standard::Extended => Kind::Integer { low: i32::MIN.into(), high: i32::MAX.into() },
        };
        let mut types = Types(Vec::new());
        for (name, kind) in [
            ("?", Kind::Error),
            ("nothing", Kind::Nothing),
            ("integer", integer),
            ("real", Kind::Real),
            ("boolean", Kind::Boolean),
            ("char", Kind::Char),
            ("text", Kind::File { element: TypeId::CHAR }),
            ("ansistring", Kind::String),
            ("pointer", Kind::Pointer(None)),
            ("[]", Kind::Set { element: None, is_packed: None }),
            ("string", Kind::ShortString(255)),
        ] {
            types.add_named(name, kind);
        }
        types
    }

    pub fn add_named(&mut self, name: &str, kind: Kind) -> TypeId {
        let id = self.add(kind);
        self[id].name = Some(name.to_owned());
        id
    }

    pub fn add(&mut self, kind: Kind) -> TypeId {
        let parts: Vec<&Type> = match &kind {
            Kind::Array { element, .. } | Kind::Dynamic { element, .. } => vec![&self[*element]],
            Kind::File { element } | Kind::GrowableArray(element) => vec![&self[*element]],
            Kind::Record(record) => record.fields.iter().map(|field| &self[field.ty]).collect(),
            _ => Vec::new(),
        };
        let bytes = self.bytes_of(&kind);
        let ty = Type {
            name: None,
            size: self.size_of(&kind),
            bytes,
            alignment: match kind {
                Kind::ShortString(_) => 1,
                _ => parts.iter().map(|part| part.alignment).max().unwrap_or(bytes.clamp(1, 8)),
            },
            depth: parts.iter().map(|part| part.depth + 1).max().unwrap_or(0),
            holds_file: matches!(kind, Kind::File { .. }) || parts.iter().any(|part| part.holds_file),
            holds_vector: matches!(kind, Kind::String | Kind::GrowableArray(_))
                || parts.iter().any(|part| part.holds_vector),
            kind,
        };
        self.0.push(ty);
        TypeId(self.0.len() as u32 - 1)
    }

    fn size_of(&self, kind: &Kind) -> i64 {
        match kind {
            Kind::Array { index, element, .. } => self.range(*index).length().saturating_mul(self[*element].size),
            Kind::Dynamic { element, .. } => 3 * (self.rank(*element) + 1) + 2,
            Kind::Record(record) => record.size,
            Kind::Set { .. } => Set::CELLS,
            Kind::File { element } => 1 + self[*element].size,
            Kind::ShortString(capacity) => 1 + capacity,
            Kind::Routine { is_formal: true, .. } => 2,
            _ => 1,
        }
    }

    fn bytes_of(&self, kind: &Kind) -> i64 {
        match kind {
            Kind::Boolean | Kind::Char => 1,
            Kind::Enumeration(_) => 4,
            Kind::Subrange(range) if range.ty != TypeId::INTEGER => self[range.ty].bytes,
            &Kind::Integer { low, high } | &Kind::Subrange(Range { low, high, .. }) => {
                let holds = |bits: i64| match low {
                    0.. => high < 1 << bits,
                    _ => low >= -1 << (bits - 1) && high < 1 << (bits - 1),
                };
                [1, 2, 4].into_iter().find(|bytes| holds(8 * bytes)).unwrap_or(8)
            }
            Kind::Array { index, element, .. } => self.range(*index).length().saturating_mul(self[*element].bytes),
            Kind::Record(record) => record.bytes,
            Kind::Set { element, .. } if element.is_some_and(|element| self.range(element).high < 32) => 4,
            Kind::Set { .. } => 32,
            Kind::ShortString(capacity) => 1 + capacity,
            _ => 8,
        }
    }

    pub fn kind(&self, ty: TypeId) -> &Kind {
        &self[ty].kind
    }

    /// The type in which values of this type are computed: `integer` for `1..9`.
    pub fn host(&self, ty: TypeId) -> TypeId {
        match self.kind(ty) {
            Kind::Subrange(range) => range.ty,
            Kind::Integer { .. } => TypeId::INTEGER,
            Kind::Real => TypeId::REAL,
            _ => ty,
        }
    }

    pub fn is_ordinal(&self, ty: TypeId) -> bool {
        use Kind::*;
        matches!(self.kind(ty), Integer { .. } | Boolean | Char | Enumeration(_) | Subrange(_))
    }

    pub fn is_integer(&self, ty: TypeId) -> bool {
        self.host(ty) == TypeId::INTEGER
    }

    pub fn is_number(&self, ty: TypeId) -> bool {
        matches!(self.host(ty), TypeId::INTEGER | TypeId::REAL)
    }

    pub fn is_string(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Kind::String | Kind::ShortString(_))
    }

    /// Whether its values stay in the store, and are handled by their address.
    pub fn is_structured(&self, ty: TypeId) -> bool {
        use Kind::*;
        matches!(self.kind(ty), Array { .. } | Dynamic { .. } | Record(_) | File { .. } | ShortString(_))
    }

    /// The first and the last value of an ordinal type.
    pub fn range(&self, ty: TypeId) -> Range {
        let (low, high) = match self.kind(ty) {
            &Kind::Integer { low, high } | &Kind::Subrange(Range { low, high, .. }) => (low, high),
            Kind::Boolean => (0, 1),
            Kind::Char => (0, 255),
            Kind::Enumeration(names) => (0, names.len() as i64 - 1),
            _ => (0, 0),
        };
        Range { low, high, ty: self.host(ty) }
    }

    /// The values that a variable of an ordinal type can hold.
    pub fn capacity(&self, ty: TypeId) -> Range {
        match self.kind(ty) {
            Kind::Integer { .. } => Range::integers(i64::MIN, i64::MAX),
            _ => self.range(ty),
        }
    }

    /// Whether it is an array whose bounds are in a descriptor.
    pub fn is_dynamic(&self, ty: TypeId) -> bool {
        matches!(self.kind(ty), Kind::Dynamic { .. })
    }

    /// How many dimensions a descriptor for the type has: the n of code_Id.
    pub fn rank(&self, ty: TypeId) -> i64 {
        match *self.kind(ty) {
            Kind::Dynamic { element, .. } => 1 + self.rank(element),
            _ => 0,
        }
    }

    /// The type that lies beyond all those dimensions.
    pub fn innermost(&self, ty: TypeId) -> TypeId {
        match *self.kind(ty) {
            Kind::Dynamic { element, .. } => self.innermost(element),
            _ => ty,
        }
    }

    /// The type letter of the instructions that handle its values.
    pub fn letter(&self, ty: TypeId) -> pcode::Type {
        match self.kind(self.host(ty)) {
            Kind::Integer { .. } | Kind::Enumeration(_) => pcode::Type::Integer,
            Kind::Real => pcode::Type::Real,
            Kind::Boolean => pcode::Type::Boolean,
            Kind::Char => pcode::Type::Character,
            Kind::Set { .. } => pcode::Type::Set,
            Kind::String | Kind::ShortString(_) | Kind::GrowableArray(_) => pcode::Type::Vector,
            Kind::Routine { .. } => pcode::Type::Procedure,
            _ => pcode::Type::Address,
        }
    }
}

impl Record {
    pub fn field(&self, name: &str) -> Option<&Field> {
        self.positions.get(&*super::scopes::key(name)).map(|&position| &self.fields[position])
    }
}

impl Signature {
    /// What stands in for the arguments that a call leaves out. Nothing if it gives too many or too few.
    pub fn defaults_after(&self, given: usize) -> Option<Vec<Expression>> {
        self.parameters.get(given..)?.iter().map(|omitted| omitted.default.clone()).collect()
    }
}

impl Parameter {
    pub fn is_variable(&self) -> bool {
        matches!(self.mode, Mode::Var | Mode::Out)
    }
}
