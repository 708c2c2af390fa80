//! The types of a program. Each is built from those before it.

use std::rc::Rc;

use super::{Dialect, Generator};

pub type Type = Rc<Named>;

#[derive(PartialEq)]
pub struct Named {
    pub name: String,
    pub kind: Kind,
}

#[derive(PartialEq)]
pub enum Kind {
    /// The variables keep to this range. Only in a subrange does the language check that.
    Integer {
        low: i64,
        high: i64,
        is_subrange: bool,
    },
    Boolean,
    Character {
        low: u8,
        high: u8,
    },
    Enumeration {
        count: i64,
    },
    Real,
    Set(Type),
    /// A `packed array[1..n] of char`.
    Packed(i64),
    /// A `string[n]`, or an `ansistring` that is kept this short.
    String {
        longest: i64,
        is_bounded: bool,
    },
    Array {
        indexes: Vec<Type>,
        element: Type,
    },
    /// It is never empty.
    Growable(Type),
    /// An open or conformant array, or one with run-time bounds. These are expressions.
    Open {
        low: String,
        high: String,
        element: Type,
    },
    /// The tag is a Boolean, and each variant has one field.
    Record {
        fields: Vec<Field>,
        variants: Option<(String, [Field; 2])>,
    },
    Pointer(Type),
}

pub type Field = (String, Type);

/// The modulus that keeps ordinary integers small.
pub const MODULUS: i64 = 1_000_003;

pub struct Types {
    pub all: Vec<Type>,
    pub declarations: String,
    pub int: Type,
    pub boolean: Type,
    pub character: Type,
}

pub fn named(name: &str, kind: Kind) -> Type {
    Rc::new(Named { name: name.to_owned(), kind })
}

/// An integer that is known to lie in a range.
pub fn integer(name: &str, low: i64, high: i64) -> Type {
    named(name, Kind::Integer { low, high, is_subrange: false })
}

impl Types {
    pub fn new(dialect: Dialect) -> Types {
        let (int, wide) = (integer("int", -MODULUS, MODULUS), integer("wide", -1 << 61, 1 << 61));
        let (boolean, real) = (named("boolean", Kind::Boolean), named("float", Kind::Real));
        let character = named("char", Kind::Character { low: b' ', high: b'~' });
        let (whole, float) = if dialect == Dialect::Iso { ("integer", "real") } else { ("int64", "double") };
        let declarations = format!(
            "int = {whole};\nwide = {whole};\nfloat = {float};\nlink = ^node;\nnode = record item: int; next: link end;\n"
        );
        let all = vec![int.clone(), wide, boolean.clone(), character.clone(), real];
        Types { all, declarations, int, boolean, character }
    }
}

impl Named {
    /// The first and last ordinal numbers, if it is an ordinal type.
    pub fn range(&self) -> Option<(i64, i64)> {
        match self.kind {
            Kind::Integer { low, high, .. } => Some((low, high)),
            Kind::Boolean => Some((0, 1)),
            Kind::Character { low, high } => Some((low.into(), high.into())),
            Kind::Enumeration { count } => Some((0, count - 1)),
            _ => None,
        }
    }

    /// The constant with this ordinal number.
    pub fn constant(&self, number: i64) -> String {
        match self.kind {
            Kind::Boolean => (number == 1).to_string(),
            Kind::Character { .. } if number == i64::from(b'\'') => "''''".to_owned(),
            Kind::Character { .. } => format!("'{}'", number as u8 as char),
            Kind::Enumeration { .. } => format!("{}v{number}", self.name),
            _ => number.to_string(),
        }
    }

    pub fn count(&self) -> u64 {
        self.range().map_or(u64::MAX, |(low, high)| high.abs_diff(low) + 1)
    }

    /// About how many simple values it holds or points to.
    pub fn size(&self) -> u64 {
        match &self.kind {
            Kind::Array { indexes, element } => indexes.iter().map(|ty| ty.count()).product::<u64>() * element.size(),
            Kind::Growable(element) | Kind::Open { element, .. } => 8 * element.size(),
            Kind::Record { fields, .. } => 2 + fields.iter().map(|(_, ty)| ty.size()).sum::<u64>(),
            Kind::Pointer(target) => 1 + target.size(),
            _ => 1,
        }
    }

    pub fn is_integer(&self) -> bool {
        matches!(self.kind, Kind::Integer { .. })
    }

    /// Whether an ISO function can return it.
    pub fn is_simple(&self) -> bool {
        self.range().is_some() || matches!(self.kind, Kind::Real | Kind::Pointer(_))
    }

    /// Whether the zeros that `setlength` gives are a value that the generator allows.
    fn may_be_zero(&self) -> bool {
        match &self.kind {
            Kind::Real | Kind::Set(_) | Kind::String { .. } => true,
            Kind::Array { element, .. } => element.may_be_zero(),
            Kind::Record { fields, variants: None } => fields.iter().all(|(_, ty)| ty.may_be_zero()),
            _ => self.range().is_some_and(|(low, high)| (low..=high).contains(&0)),
        }
    }
}

impl Generator {
    pub(super) fn declare_types(&mut self) {
        for round in 0..self.between(8, 16) {
            let name = self.fresh("t");
            let (kind, text) = if round < 3 { self.ordinal_type(&name) } else { self.structured_type() };
            self.types.declarations += &format!("{name} = {text};\n");
            self.types.all.push(named(&name, kind));
        }
    }

    pub(super) fn some_type(&mut self, suits: impl Fn(&Named) -> bool) -> Option<Type> {
        let choices: Vec<_> = self.types.all.iter().filter(|ty| suits(ty)).cloned().collect();
        self.pick_near(&choices)
    }

    /// A type that suits, or else `int`.
    pub(super) fn type_or_int(&mut self, suits: impl Fn(&Named) -> bool) -> Type {
        self.some_type(suits).filter(|_| !self.one_in(4)).unwrap_or(self.types.int.clone())
    }

    fn ordinal_type(&mut self, name: &str) -> (Kind, String) {
        let count = self.between(2, 7);
        match self.between(0, 5) {
            0 => {
                let values: Vec<_> = (0..count).map(|number| format!("{name}v{number}")).collect();
                (Kind::Enumeration { count }, format!("({})", values.join(", ")))
            }
            1 => {
                let high = b'a' + count as u8;
                (Kind::Character { low: b'a', high }, format!("'a'..'{}'", high as char))
            }
            choice => {
                let low = self.pick(&[0, 0, 1, 1, -3, 60, 1000]);
                let high = low + if choice == 2 { self.between(20, 195) } else { count };
                (Kind::Integer { low, high, is_subrange: true }, format!("{low}..{high}"))
            }
        }
    }

    fn structured_type(&mut self) -> (Kind, String) {
        let part = self.type_or_int(|ty| ty.size() <= 12);
        let small_ordinal = |this: &mut Self| this.some_type(|ty| ty.count() <= 8).expect("Boolean is one");
        match self.between(0, if self.has_extensions() { 12 } else { 8 }) {
            0..=2 => {
                let dimensions = if part.size() <= 3 { self.between(1, 2) } else { 1 };
                let indexes: Vec<_> = (0..dimensions).map(|_| small_ordinal(self)).collect();
                let names: Vec<_> = indexes.iter().map(|index| index.name.as_str()).collect();
                let text = format!("array[{}] of {}", names.join(", "), part.name);
                (Kind::Array { indexes, element: part }, text)
            }
            3..=4 => self.record_type(),
            5..=6 => {
                let target = self.type_or_int(|_| true);
                (Kind::Pointer(target.clone()), format!("^{}", target.name))
            }
            7 => {
                // Free Pascal 3.2.2 gets `(a < b) in (s * t)` wrong, so it is given no set of Booleans.
                let least = if self.is_portable() { 2 } else { 1 };
                let fits = |ty: &Named| ty.range().is_some_and(|(low, high)| low >= 0 && (least..=255).contains(&high));
                let base = self.some_type(fits).expect("char is one");
                (Kind::Set(base.clone()), format!("set of {}", base.name))
            }
            8 => {
                let length = self.between(2, 6);
                (Kind::Packed(length), format!("packed array[1..{length}] of char"))
            }
            9 => {
                let longest = self.between(1, 20);
                (Kind::String { longest, is_bounded: true }, format!("string[{longest}]"))
            }
            10 => (Kind::String { longest: 40, is_bounded: false }, "ansistring".to_owned()),
            _ => {
                let element = self.type_or_int(|ty| ty.size() <= 12 && ty.may_be_zero());
                (Kind::Growable(element.clone()), format!("array of {}", element.name))
            }
        }
    }

    fn record_type(&mut self) -> (Kind, String) {
        let field = |this: &mut Self, suits: fn(&Named) -> bool| (this.fresh("f"), this.type_or_int(suits));
        let declared = |(name, ty): &Field| format!("{name}: {}", ty.name);
        let fields: Vec<_> = (0..self.between(1, 4)).map(|_| field(self, |ty| ty.size() <= 20)).collect();
        let mut parts: Vec<_> = fields.iter().map(declared).collect();
        let variants = self.one_in(2).then(|| {
            let is_plain = |ty: &Named| ty.is_simple() || matches!(ty.kind, Kind::Set(_) | Kind::Packed(_));
            let (tag, arms) = (self.fresh("tag"), [field(self, is_plain), field(self, is_plain)]);
            parts.push(format!(
                "case {tag}: boolean of false: ({}); true: ({})",
                declared(&arms[0]),
                declared(&arms[1])
            ));
            (tag, arms)
        });
        (Kind::Record { fields, variants }, format!("record {} end", parts.join("; ")))
    }
}
