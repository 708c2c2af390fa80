//! What the library adds to the language: files in memory, a directory, and a limit on the output.

use pascalc::{CompileOptions, Outcome, RunOptions};

fn run(source: &str, options: &RunOptions) -> Outcome {
    pascalc::compile("p.pas", source, &CompileOptions::new()).unwrap().run("", options)
}

#[test]
fn units_come_from_memory_and_messages_name_them() {
    let with_unit = |body: &str| {
        let unit = format!("unit Tools; interface const answer =\n{body}; implementation end.");
        pascalc::compile(
            "p.pas",
            "uses tools; begin write(answer) end.",
            &CompileOptions::new().file("Tools.pas", unit),
        )
    };
    assert_eq!(with_unit("42").unwrap().run("", &RunOptions::new()).output, b"42");
    let rejected = with_unit("  nothing").unwrap_err();
    let place = rejected.diagnostics[0].place.as_ref().unwrap();
    assert_eq!((place.file.as_str(), place.line, place.column), ("Tools.pas", 2, 3));
    assert!(rejected.to_string().contains("Tools.pas:2:3"));
}

#[test]
fn endless_output_is_stopped_even_where_errors_are_ignored() {
    for file in ["output", "stderr"] {
        let source =
            format!("{{$I-}} var n: integer; begin repeat write({file}, 'abc'); n := ioresult until false end.");
        let outcome = run(&source, &RunOptions::new().max_output(7));
        assert_eq!([outcome.output, outcome.stderr].concat(), b"abcabca");
        assert_eq!((outcome.status, outcome.error.unwrap().code), (3, "output-limit"));
    }
    assert_eq!(run("begin write('abc'); halt(5) end.", &RunOptions::new().max_output(3)).status, 5);
}

#[test]
fn files_need_a_directory() {
    let (source, folder) =
        ("program p(f); var f: text; begin rewrite(f); write(f, 7) end.", tempfile::tempdir().unwrap());
    let options = RunOptions::new().argument("result");
    assert_eq!(run(source, &options).error.unwrap().code, "file-not-allowed");
    assert_eq!(run(source, &options.clone().directory(folder.path().join("missing"))).status, 2);
    assert_eq!(run(source, &options.directory(folder.path())).status, 0);
    assert_eq!(std::fs::read(folder.path().join("result")).unwrap(), b"7");
}

#[test]
fn threads_can_share_a_program() {
    let program =
        pascalc::compile("p.pas", "begin randomize; write(random(1000000)) end.", &CompileOptions::new()).unwrap();
    let outputs = std::thread::scope(|scope| {
        let program = &program;
        [1, 1, 2]
            .map(|seed| scope.spawn(move || program.run("", &RunOptions::new().seed(seed)).output))
            .map(|run| run.join().unwrap())
    });
    assert!(outputs[0] == outputs[1] && outputs[0] != outputs[2]);
}
