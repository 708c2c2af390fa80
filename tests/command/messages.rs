//! The messages about the command line and about a file as a whole.

use crate::{Folder, HELLO};

#[test]
fn refusals_and_remarks() {
    let nested: String = (1..=1001).map(|n| format!("t{n} = array [1..1] of t{};\n", n - 1)).collect();
    let unknown: String = (1..=52).map(|n| format!("x{n} := 0;\n")).collect();
    let cases: [(&str, Vec<u8>); 9] = [
        ("missing.pas", HELLO.into()),
        ("prog.pas --emit-pcode -o prog.pas", HELLO.into()),
        ("prog.pas --emit-pcode --emit-symbols -o both.txt", HELLO.into()),
        ("prog.pas --encoding klingon", HELLO.into()),
        ("prog.pas", b"\x7fELF\x02\x01\x01\x01\x02\x03\x01".into()),
        ("prog.pas", b"begin writeln('Ma\xf1ana ser\xe1 otro d\xeda') end.".into()),
        ("prog.pas", format!("type t0 = char;\n{nested}begin end.").into()),
        ("prog.pas", format!("begin\n{unknown}end.").into()),
        ("prog.p --machine wilhelm", "add\n".repeat(27).into()),
    ];
    let mut report = String::new();
    for (arguments, source) in cases {
        let folder = Folder::with("");
        for name in ["prog.pas", "prog.p"] {
            folder.0.write(name, &source);
        }
        let output = folder.run(arguments);
        let source =
            last_lines(source.escape_ascii().to_string().replace("\\n", "\n").replace("\\'", "'").as_bytes(), 3);
        report +=
            &format!("=== {arguments}: {:?}\n{source}\n\n{}\n", output.status.code(), last_lines(&output.stderr, 7));
    }
    insta::assert_snapshot!(report);
}

#[test]
fn the_library_limits_output() {
    let source = "begin while true do write('again') end.";
    let program = pascalc::compile("prog.pas", source, &pascalc::CompileOptions::new()).unwrap();
    let error = program.run("", &pascalc::RunOptions::new().max_output(100)).error.unwrap();
    insta::assert_snapshot!(format!("{source}\n\n{error}"));
}

fn last_lines(text: &[u8], count: usize) -> String {
    let text = String::from_utf8_lossy(text);
    let lines: Vec<&str> = text.lines().collect();
    let left_out = lines.len().saturating_sub(count);
    format!("{}{}", if left_out > 0 { "…\n" } else { "" }, lines[left_out..].join("\n"))
}
