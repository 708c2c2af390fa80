//! Each file in `mistakes/` holds wrong programs under `=== title` lines. Its snapshot shows each above its messages.

use pascalc::{CompileOptions, Standard};

use crate::{files, read};

#[test]
fn mistakes() {
    for path in files("tests/language/mistakes", "txt") {
        let topic = path.file_stem().unwrap().to_str().unwrap();
        let standard = if topic.starts_with("iso") { Standard::Iso } else { Standard::Extended };
        let mut report = String::new();
        for case in read(&path).split("=== ").skip(1) {
            let (_title, source) = case.split_once('\n').unwrap();
            let diagnostics = match pascalc::compile("p.pas", source, &CompileOptions::new().standard(standard)) {
                Ok(program) => program.warnings().to_vec(),
                Err(rejected) => rejected.diagnostics,
            };
            report += &format!("=== {case}\n");
            report.extend(diagnostics.iter().map(ToString::to_string));
        }
        insta::assert_snapshot!(topic, report);
    }
}
