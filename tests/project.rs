//! The project's promises about itself: true docs, imports that run one way, and a snapshot of every message.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The files with an extension in a folder and below it, each with its text.
fn files_in(folder: &Path, extension: &str) -> Vec<(PathBuf, String)> {
    let mut files = Vec::new();
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("node_modules") {
            files.extend(files_in(&path, extension));
        } else if path.extension().is_some_and(|other| other == extension) {
            files.push((path.clone(), std::fs::read_to_string(path).unwrap()));
        }
    }
    files
}

/// Each piece of a text that stands between two marks.
fn between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(move |rest| rest.split_once(end)).map(|(piece, _)| piece)
}

fn readme() -> String {
    std::fs::read_to_string(root().join("README.md")).unwrap().replace('\r', "")
}

#[test]
fn the_readme_shows_the_real_code() {
    let readme = readme();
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
    for (page, text) in files_in(&root().join("docs"), "md").into_iter().chain([(root().join("README.md"), readme())]) {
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
        for (path, text) in files_in(&root().join("src").join(module), "rs") {
            for rest in text.split("crate::").skip(1) {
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
    let snapshots = [files_in(&root().join("tests"), "snap"), files_in(&root().join("src"), "snap")].concat();
    let shown: BTreeSet<&str> = snapshots.iter().flat_map(|(_, text)| between(text, "[", "]: ")).collect();
    let mut missing = BTreeSet::new();
    for (_, text) in files_in(&root().join("src"), "rs") {
        let text: String = text.split_whitespace().collect();
        for maker in ["Diagnostic::error(\"", "Diagnostic::warning(\"", "Diagnostic::remark(\""] {
            missing.extend(between(&text, maker, "\"").filter(|code| !shown.contains(code)).map(str::to_owned));
        }
    }
    assert!(missing.is_empty(), "no snapshot shows {missing:?}");
}
