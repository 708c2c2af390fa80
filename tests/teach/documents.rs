//! The course and the tools' manual show what pascalc prints today. `UPDATE_DOCS=1` rewrites them to match.

use std::path::{Path, PathBuf};

use crate::{files, pascalc, root};

fn course() -> PathBuf {
    root().join("docs/course")
}

#[test]
fn listings_and_sessions_are_current() {
    let mut blocks = 0;
    for path in files(course(), "md").into_iter().chain([root().join("docs/tools.md")]) {
        let text = std::fs::read_to_string(&path).unwrap();
        let mut parts: Vec<String> = text.split("```").map(str::to_owned).collect();
        for position in (1..parts.len()).step_by(2) {
            if let Some(session) = parts[position].strip_prefix("console\n$ pascalc ") {
                parts[position] = format!("console\n$ pascalc {}", replayed(session));
                blocks += 1;
            } else if parts[position].starts_with("pascal\n") {
                let source = std::fs::read_to_string(linked_file(&path, &parts[position - 1])).unwrap();
                parts[position] = format!("pascal\n{source}");
            }
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&path, parts.join("```")).unwrap();
        } else {
            assert!(parts.join("```") == text, "{} is out of date; run this test with UPDATE_DOCS=1", path.display());
        }
    }
    assert!(blocks >= 16);
}

#[test]
fn the_model_answers_are_right() {
    let lessons: Vec<_> = files(course(), "md").into_iter().filter(|path| !path.ends_with("README.md")).collect();
    assert_eq!(lessons.len(), 8);
    for lesson in lessons {
        let text = std::fs::read_to_string(&lesson).unwrap();
        let command = text.lines().find_map(|line| line.strip_prefix("pascalc ")?.strip_suffix(" answer.p")).unwrap();
        let mut arguments: Vec<&str> = command.split(' ').collect();
        let answer = format!("answers/{}", arguments[0].replace(".pas", ".p"));
        arguments.push(&answer);
        let outcome = pascalc(&course(), &arguments, "");
        assert_eq!(outcome.status, 0, "{}{}", outcome.stdout, outcome.stderr);
    }
}

/// A command, with the input between `<<END` and `END` if it has any, followed by what it prints.
fn replayed(session: &str) -> String {
    let (line, rest) = session.split_once('\n').unwrap();
    let (command, input, end) = match line.strip_suffix(" <<END") {
        Some(command) => (command, rest.split_once("END\n").unwrap().0, "END\n"),
        None => (line, "", ""),
    };
    let (command, most_lines) = match command.split_once(" 2>&1 | head -") {
        Some((command, count)) => (command, count.parse().unwrap()),
        None => (command, usize::MAX),
    };
    let outcome = pascalc(&course(), &command.split(' ').collect::<Vec<_>>(), input);
    let printed: String = (outcome.stderr + &outcome.stdout).split_inclusive('\n').take(most_lines).collect();
    format!("{line}\n{input}{end}{printed}")
}

/// The target of the last link in a piece of a page.
fn linked_file(page: &Path, text: &str) -> PathBuf {
    page.with_file_name(text.rsplit_once("](").unwrap().1.split_once(')').unwrap().0)
}
