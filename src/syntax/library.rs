//! pascalc's own units, which are built into it.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::token::{Kind, Token};
use super::{Request, parse, tree};
use crate::source::{SourceFile, Sources, Standard};

pub const LIBRARY: [(&str, &str); 5] = [
    ("system", include_str!("../../library/system.pas")),
    ("crt", include_str!("../../library/crt.pas")),
    ("sysutils", include_str!("../../library/sysutils.pas")),
    ("math", include_str!("../../library/math.pas")),
    ("strutils", include_str!("../../library/strutils.pas")),
];

/// Which of pascalc's own units exports a name, given in lower case. Only a message needs to know.
pub fn library_unit_declaring(name: &str) -> Option<&'static str> {
    static EXPORTS: std::sync::OnceLock<Vec<(String, String)>> = std::sync::OnceLock::new();
    let exports = EXPORTS.get_or_init(|| {
        let bytes = b"uses crt, math, sysutils, strutils; begin end.";
        let request = Request { name: "", bytes, standard: Standard::Extended, encoding: None, read_beside: &|_| None };
        let mut exports = Vec::new();
        for unit in parse(&request).units {
            let names = unit.interface.iter().flat_map(tree::Declaration::names);
            exports.extend(names.map(|name| (name.text.to_ascii_lowercase(), unit.name.text.to_ascii_lowercase())));
        }
        exports
    });
    exports.iter().find(|(export, _)| export == name).map(|(_, unit)| unit.as_str())
}

/// Whether a unit is one of these, and uses no other. A program with no other units is the only caller of its units.
pub fn stands_alone(name: &str) -> bool {
    LIBRARY.iter().any(|(own, text)| own.eq_ignore_ascii_case(name) && !text.contains("\nuses "))
}

/// Drops the bodies of the routines that the program cannot reach by name. Their headings stay in the interface.
///
/// A program calls few of a unit's routines, and reading all would double the time that a small one takes to compile.
pub fn drop_unused_bodies(tokens: &mut Vec<Token>, unit: &SourceFile, sources: &Sources) {
    let mut unused = bodies(tokens, unit);
    let own = sources.files().iter().filter(|file| !file.is_library);
    let mut pending: Vec<&str> = own.map(|file| file.text.as_str()).collect();
    // The initialization part calls routines too.
    let last_body = unused.values().flatten().map(|body| body.end).max().unwrap_or(0);
    pending.push(&unit.text[unit.range(tokens[last_body].span).start..]);
    // What `system` does not export is there for the compiler to call.
    if let Some((interface, _)) = unit.text.split_once("\nimplementation").filter(|_| unit.name == "system.pas") {
        let exported: FxHashSet<String> = words(interface).map(str::to_ascii_lowercase).collect();
        let names = unused.iter().filter(|(name, _)| !exported.contains(*name));
        pending.extend(names.map(|(_, bodies)| sources.text(tokens[bodies[0].start + 1].span)));
    }

    let mut key = String::new();
    while let Some(text) = pending.pop() {
        for word in words(text) {
            word.clone_into(&mut key);
            key.make_ascii_lowercase();
            let reached = unused.remove(&key).into_iter().flatten();
            pending.extend(reached.map(|body| sources.text(tokens[body.start].span.to(tokens[body.end - 1].span))));
        }
    }
    let mut is_dropped = vec![false; tokens.len()];
    unused.into_values().flatten().for_each(|body| is_dropped[body].fill(true));
    let mut verdicts = is_dropped.into_iter();
    tokens.retain(|_| verdicts.next() == Some(false));
}

/// The routines with a body, by name. In the library, such a routine starts and ends at the left margin.
fn bodies(tokens: &[Token], unit: &SourceFile) -> FxHashMap<String, Vec<Range<usize>>> {
    let (mut bodies, mut start) = (FxHashMap::<_, Vec<_>>::default(), None);
    let is_at_margin = |token: &Token| unit.text[..unit.range(token.span).start].ends_with('\n');
    for (position, token) in tokens.iter().enumerate() {
        match (token.kind, start) {
            (Kind::Procedure | Kind::Function, _) if is_at_margin(token) => start = Some(position),
            (Kind::End, Some(first)) if is_at_margin(token) && tokens[position + 1].kind == Kind::Semicolon => {
                let name = unit.text[unit.range(tokens[first + 1].span)].to_ascii_lowercase();
                bodies.entry(name).or_default().push(first..position + 2);
                start = None;
            }
            _ => {}
        }
    }
    bodies
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|character: char| !character.is_ascii_alphanumeric() && character != '_').filter(|word| !word.is_empty())
}
