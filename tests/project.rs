//! The project's promises about itself: true docs, imports that run one way, and a snapshot of every message.

pub mod common;

use std::collections::BTreeSet;

use common::{files, read, root};

/// Each piece of a text that stands between two marks.
fn between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(move |rest| rest.split_once(end)).map(|(piece, _)| piece)
}

#[test]
fn the_readme_shows_the_real_code() {
    let readme = read(&root().join("README.md"));
    let lines = between(&readme, "```text\n", "```").next().unwrap().lines();
    let (source, code): (Vec<&str>, Vec<&str>) = lines.map(|line| line.split_at(line.len().min(30))).unzip();
    let listing = pascalc::compile("p.pas", source.join("\n"), &pascalc::CompileOptions::new()).unwrap().listing();
    let instructions: Vec<&str> = listing.lines().filter(|line| line.starts_with(' ')).map(str::trim).collect();
    assert_eq!(
        code.iter().flat_map(|line| line.split("; ")).filter(|one| !one.is_empty()).collect::<Vec<_>>(),
        instructions
    );
}

#[test]
fn the_docs_name_only_files_that_exist() {
    for page in files("docs", "md").into_iter().chain([root().join("README.md")]) {
        let text = read(&page);
        let links = between(&text, "](", ")").filter(|link| !link.contains("://") && !link.starts_with('#'));
        let links = links.map(|link| page.with_file_name(link.split('#').next().unwrap()));
        let sources = between(&text, "`src/", "`").map(|path| root().join("src").join(path));
        for target in links.chain(sources) {
            assert!(target.exists(), "{page:?} names {target:?}");
        }
    }
}

#[test]
fn imports_run_one_way() {
    let allowed = [
        ("source", ""),
        ("syntax", "source"),
        ("pcode", "source"),
        ("sema", "source syntax pcode"),
        ("codegen", "source sema pcode"),
        ("vm", "source pcode"),
        ("machines", "source pcode vm"),
        ("teach", "source sema codegen pcode vm"),
    ];
    for (module, below) in allowed {
        for path in files(format!("src/{module}"), "rs") {
            for rest in read(&path).split("crate::").skip(1) {
                let used = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(
                    used == module || below.split(' ').any(|name| name == used && !name.is_empty()),
                    "{path:?} uses `{used}`"
                );
            }
        }
    }
}

#[test]
fn every_message_has_a_snapshot() {
    let snapshots: Vec<String> =
        files("tests", "snap").into_iter().chain(files("src", "snap")).map(|path| read(&path)).collect();
    let shown: BTreeSet<&str> = snapshots.iter().flat_map(|text| between(text, "[", "]: ")).collect();
    let mut missing = BTreeSet::new();
    for path in files("src", "rs") {
        let text: String = read(&path).split_whitespace().collect();
        for maker in ["Diagnostic::error(\"", "Diagnostic::warning(\"", "Diagnostic::remark(\""] {
            missing.extend(between(&text, maker, "\"").filter(|code| !shown.contains(code)).map(str::to_owned));
        }
    }
    assert!(missing.is_empty(), "no snapshot shows {missing:?}");
}
