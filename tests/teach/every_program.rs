//! Each tool on every example and every program of the course. `MORE_PROGRAMS` names one more folder of them.

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::{Outcome, files, pascalc, root};

/// Enough to get well into every program, and few enough for a debug build.
const STEPS: &str = "3000";

/// Calls a check for each program, with a function that runs pascalc on it in an empty folder.
fn for_each_program(check: impl Fn(&Path, &dyn Fn(&[&str], &str) -> Outcome)) {
    let more = std::env::var_os("MORE_PROGRAMS").map(PathBuf::from);
    let folders = ["examples", "docs/course"].map(|folder| root().join(folder)).into_iter().chain(more);
    for program in folders.flat_map(|folder| files(&folder, "pas")).filter(|file| !is_unit(file)) {
        let folder = tempfile::tempdir().unwrap();
        let beside = |extension| std::fs::read(program.with_extension(extension)).unwrap_or_default();
        std::fs::write(folder.path().join("input"), beside("in")).unwrap();
        let flags = String::from_utf8(beside("flags")).unwrap();
        let common = [program.to_str().unwrap(), "--input", "input", "--seed", "1", "--max-steps", STEPS];
        let common: Vec<&str> = common.into_iter().chain(flags.split_whitespace()).collect();
        eprintln!("{}", program.display());
        check(folder.path(), &|arguments, input| pascalc(folder.path(), &[&common, arguments].concat(), input));
    }
}

fn is_unit(file: &Path) -> bool {
    String::from_utf8_lossy(&std::fs::read(file).unwrap()).lines().any(|line| line.to_lowercase().starts_with("unit "))
}

fn leaves(tree: &Value, found: &mut Vec<String>) {
    match (&tree["parts"], &tree["instruction"], &tree["label"]) {
        (Value::Array(parts), ..) => parts.iter().for_each(|part| leaves(part, found)),
        (_, Value::String(instruction), _) => found.push(instruction.clone()),
        (.., label) => found.push(format!("{}:", label.as_str().unwrap())),
    }
}

/// Labels that stand at one address may come in any order.
fn with_labels_sorted(mut lines: Vec<String>) -> Vec<String> {
    lines.chunk_by_mut(|one, other| one.ends_with(':') && other.ends_with(':')).for_each(<[_]>::sort);
    lines
}

#[test]
fn the_leaves_of_the_derivation_are_the_listing() {
    for_each_program(|_, run| {
        let listing = run(&["--emit-pcode"], "").stdout;
        let code = listing.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with([';', '.']));
        let code = with_labels_sorted(code.map(str::to_owned).collect());
        assert!(code.contains(&"stp".to_owned()));

        let trees: Value = serde_json::from_str(&run(&["--explain", "--format", "json"], "").stdout).unwrap();
        let mut found = Vec::new();
        trees.as_array().unwrap().iter().for_each(|tree| leaves(tree, &mut found));
        assert_eq!(with_labels_sorted(found), code);

        let text = run(&["--explain"], "").stdout;
        let numbered = text.lines().filter(|line| !line.starts_with("       ") && !line.is_empty());
        let instructions: Vec<_> = numbered.map(|line| line.split_once("─ ").unwrap().1).collect();
        assert_eq!(instructions, code.iter().filter(|line| !line.ends_with(':')).collect::<Vec<_>>());
    });
}

#[test]
fn the_listing_is_a_right_answer_and_a_changed_one_is_not() {
    for_each_program(|folder, run| {
        let listing = run(&["--emit-pcode"], "").stdout;
        for (answer, status) in [(listing.clone(), 0), (listing.replacen("  sep ", "  sep 1", 1), 1)] {
            std::fs::write(folder.join("answer.p"), answer).unwrap();
            let outcome = run(&["--compare", "answer.p"], "");
            assert_eq!(outcome.status, status, "{}{}", outcome.stdout, outcome.stderr);
            assert_eq!(outcome.stdout.contains("still prints the same"), status == 1, "{}", outcome.stdout);
        }
    });
}

#[test]
fn watching_a_run_does_not_change_it() {
    for_each_program(|_, run| {
        let plain = run(&["--run"], "");
        let session = "step 9\nframe\nbacktrace\nreverse-step 4\ninfo locals\nrun\nframe\nreverse-continue\ncontinue\n";
        let debugged = run(&["--debug"], "run\nframe\nreverse-continue\nlist\ncontinue\n");
        for watched in [run(&["--trace"], ""), run(&["--visualize", "run.html"], ""), debugged] {
            assert_eq!((watched.status, &watched.stdout), (plain.status, &plain.stdout));
        }
        assert!(run(&["--debug"], session).stdout.ends_with(&plain.stdout));
    });
}

/// The same commands show the same state, whether it is reached forwards, backwards or forwards again.
#[test]
fn going_back_restores_the_state() {
    for_each_program(|_, run| {
        let look = "backtrace\nframe\n#\n";
        let session =
            format!("stepi 7\n{look}continue\nreverse-continue\nstepi 7\n{look}stepi 3\nreverse-stepi 3\n{look}");
        let transcript = run(&["--debug"], &session).stderr;
        let views =
            transcript.split("(pascalc) backtrace").skip(1).map(|rest| rest.split_once("(pascalc) #").unwrap().0);
        let views: Vec<_> = views.collect();
        assert_eq!(views, [views[0]; 3]);
    });
}

#[test]
fn symbols_come_in_every_format() {
    for_each_program(|_, run| {
        let scopes: Value = serde_json::from_str(&run(&["--emit-symbols", "--format", "json"], "").stdout).unwrap();
        let text = run(&["--emit-symbols"], "").stdout;
        let latex = run(&["--emit-symbols", "--format", "latex"], "").stdout;
        assert_eq!(latex.matches(r"\subsection").count(), scopes.as_array().unwrap().len());
        assert!(text.starts_with(scopes[0]["scope"].as_str().unwrap()));
    });
}
