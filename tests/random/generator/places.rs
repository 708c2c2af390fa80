//! Variables, and the ways into them: indexes, fields and pointers.

use super::types::{Kind, Named, Type};
use super::{Depth, Generator};

#[derive(Clone)]
pub struct Variable {
    /// A name, or any text that stands for the same variable as long as it is visible.
    pub text: String,
    pub ty: Type,
    pub is_assignable: bool,
    /// The level of the block whose frame holds it. A `var` parameter or a heap variable has none.
    pub owner: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read,
    Write,
    /// As a `var` argument or in `with`, where it must stay in its place for a while.
    Refer,
}

type Wanted<'a> = &'a dyn Fn(&Named) -> bool;

impl Generator {
    /// A variable, or a part of one, whose type is wanted. At depth 0 its indexes are constants.
    pub(super) fn place(&mut self, wanted: Wanted, access: Access, depth: Depth) -> Option<Variable> {
        let is_local_only = access != Access::Read && self.is_pure();
        let level = self.blocks.len() - 1;
        let allowed = self.variables.iter().filter(|variable| {
            (access == Access::Read || variable.is_assignable)
                && (!is_local_only || variable.owner == Some(level))
                && self.leads_to(&variable.ty, wanted, access)
        });
        let mut place = self.pick_near(&allowed.cloned().collect::<Vec<_>>())?;
        loop {
            let mut ways = self.parts(&place.ty, access);
            ways.retain(|(_, ty)| self.leads_to(ty, wanted, access));
            if wanted(&place.ty) && (ways.is_empty() || self.one_in(3)) {
                return Some(place);
            }
            let (field, ty) = self.pick(&ways);
            place.text += &match &place.ty.kind {
                Kind::Array { indexes, .. } => {
                    let indexes: Vec<_> = indexes.iter().map(|index| self.index(index, depth)).collect();
                    format!("[{}]", indexes.join(self.pick(&[", ", "]["])))
                }
                Kind::Growable(_) => self.open_index("0", &format!("high({})", place.text), depth),
                Kind::Open { low, high, .. } => self.open_index(low, high, depth),
                Kind::Pointer(_) => "^".to_owned(),
                _ => format!(".{field}"),
            };
            place.ty = ty;
        }
    }

    pub(super) fn place_of(&mut self, ty: &Named, access: Access, depth: Depth) -> Option<String> {
        self.place(&|found| found == ty, access, depth).map(|place| place.text)
    }

    fn leads_to(&self, ty: &Named, wanted: Wanted, access: Access) -> bool {
        wanted(ty) || self.parts(ty, access).iter().any(|(_, part)| self.leads_to(part, wanted, access))
    }

    /// The types one step inside, with the names of those that are fields.
    fn parts(&self, ty: &Named, access: Access) -> Vec<(String, Type)> {
        match &ty.kind {
            Kind::Pointer(_) | Kind::Growable(_) if access != Access::Read && self.is_pure() => Vec::new(),
            // Free Pascal frees the elements when the array grows.
            Kind::Growable(_) if access == Access::Refer && self.is_portable() => Vec::new(),
            Kind::Array { element, .. }
            | Kind::Open { element, .. }
            | Kind::Growable(element)
            | Kind::Pointer(element) => {
                vec![(String::new(), element.clone())]
            }
            Kind::Record { fields, .. } => fields.clone(),
            _ => Vec::new(),
        }
    }

    fn index(&mut self, ty: &Type, depth: Depth) -> String {
        if depth == 0 { self.literal(ty) } else { self.value(ty, depth - 1) }
    }

    fn open_index(&mut self, low: &str, high: &str, depth: Depth) -> String {
        if depth == 0 {
            return format!("[{}]", self.pick(&[low, high]));
        }
        let (number, extra) = (self.number_within(0, 1000, depth - 1), 1 + i64::from(self.dares()));
        format!("[{low} + {number} mod ({high} - {low} + {extra})]")
    }
}
