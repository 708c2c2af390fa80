//! Keeps docs/instructions.md true: the page is made from the tables of instructions and standard procedures.

use std::fmt::Write;

use super::{INSTRUCTIONS, Origin, STANDARD_PROCEDURES};

/// What stands above this line in the page is written by hand.
const MARKER: &str = "<!-- The rest is made from src/pcode. To renew it: UPDATE_DOCS=1 cargo test reference -->\n";

fn tables() -> String {
    let mut page = String::new();
    for group in INSTRUCTIONS.chunk_by(|a, b| a.group == b.group) {
        let _ =
            write!(page, "\n## {}\n\n| Instruction | Stack | From | Meaning |\n|---|---|---|---|\n", group[0].group);
        for row in group {
            let origin = match row.origin {
                Origin::Book => "book",
                Origin::Antwerp => "Antwerp",
                Origin::Extension => "extension",
            };
            let _ = writeln!(page, "| `{}` | {} | {origin} | {} |", row.form, row.stack, row.meaning);
        }
    }
    page += "\n## Standard procedures\n";
    for group in STANDARD_PROCEDURES.chunk_by(|a, b| a.group == b.group) {
        let _ = write!(page, "\n### {}\n\n| `csp` | Stack | Meaning |\n|---|---|---|\n", group[0].group);
        for row in group {
            let arguments: String = row.arguments.chars().flat_map(|letter| [letter, ' ']).collect();
            let stack = format!("{arguments}→ {}", row.result);
            let _ = writeln!(page, "| `{}` | {} | {} |", row.name, stack.trim_end(), row.meaning);
        }
    }
    page
}

#[test]
fn the_reference_page_agrees_with_the_tables() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/instructions.md");
    let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let (introduction, rest) = page.split_once(MARKER).expect("the page has its marker");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, [introduction, MARKER, &tables()].concat()).unwrap();
    } else {
        assert!(rest == tables(), "docs/instructions.md is out of date: run `UPDATE_DOCS=1 cargo test reference`");
    }
}
