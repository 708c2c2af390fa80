//! Pieces of sentences that the messages of several phases need.

use std::fmt::Display;
use std::io::ErrorKind;

/// The candidate that a name is most likely a slip for: it differs in at most a third of its letters.
pub fn closest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    nearest(name, name.len() / 3, candidates).first().copied()
}

/// Of the candidates that at most `tolerance` slips of the hand lie away from a word, all that lie nearest.
pub fn nearest<'a>(word: &str, tolerance: usize, candidates: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    // These two keep the search quick, however long the names are.
    const MOST_SLIPS: usize = 10;
    const LONGEST_NAME: usize = 100;
    let word = word.to_lowercase();
    let mut least = tolerance.min(MOST_SLIPS);
    let mut found = Vec::new();
    for candidate in candidates {
        if candidate.len() >= LONGEST_NAME || candidate.len().abs_diff(word.len()) > least {
            continue;
        }
        let distance = strsim::osa_distance(&word, &candidate.to_lowercase());
        if distance < least {
            least = distance;
            found.clear();
        }
        if distance == least {
            found.push(candidate);
        }
    }
    found
}

/// "`a`, `b` or `c`".
pub fn alternatives(items: impl Iterator<Item = impl Display>) -> String {
    match items.map(|item| format!("`{item}`")).collect::<Vec<_>>().as_slice() {
        [first @ .., last] if !first.is_empty() => format!("{} or {last}", first.join(", ")),
        few => few.concat(),
    }
}

/// "no arguments", "1 argument", "2 arguments".
pub fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

/// Why a file cannot be used, where we have plainer words for it than the system.
pub fn plain_reason(kind: ErrorKind) -> Option<&'static str> {
    Some(match kind {
        ErrorKind::IsADirectory => "it is a directory",
        ErrorKind::NotADirectory => "part of the name is not a directory",
        ErrorKind::AlreadyExists => "it exists already",
        ErrorKind::DirectoryNotEmpty => "it is not empty",
        ErrorKind::PermissionDenied => "permission is denied",
        ErrorKind::StorageFull => "the disk is full",
        _ => return None,
    })
}
