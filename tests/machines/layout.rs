//! The real machines' rules of layout, which pascalc's own loaders are too kind to enforce.

#[track_caller]
pub fn check(machine: &str, file: &str) {
    assert!(file.ends_with('\n') && file.bytes().all(|byte| byte == b'\n' || (b' '..=b'~').contains(&byte)));
    let is_allowed = match machine {
        "antwerp" => antwerp_allows,
        "madrid" => madrid_allows,
        "kentucky" => kentucky_allows,
        _ => uco_allows,
    };
    for line in file.lines() {
        assert!(is_allowed(line), "{machine} refuses {line:?}");
    }
    if machine == "uco" {
        let mnemonics: Vec<_> = file.lines().filter_map(|line| line.get(10..13)).collect();
        assert!(mnemonics.ends_with(&["mst", "cup", "stp"]));
        assert_eq!(mnemonics.iter().filter(|&&mnemonic| mnemonic == "stp").count(), 1);
    }
}

/// No indentation, no blank at the end, and a label alone on its line.
fn antwerp_allows(line: &str) -> bool {
    let is_label = |name: &str| name.chars().all(|letter| letter.is_alphanumeric() || letter == '_');
    let is_plain = line.trim() == line && line.starts_with(char::is_alphabetic);
    line.starts_with(';')
        || is_plain
            && (line.starts_with("ldc c ")
                || line.split_once(':').is_none_or(|(name, rest)| is_label(name) && rest.is_empty()))
}

fn madrid_allows(line: &str) -> bool {
    line.starts_with(r"\\") || line.ends_with(';') && !line.contains('+')
}

/// No comment and no blank line, and none of the instructions that only a student's copy has.
fn kentucky_allows(line: &str) -> bool {
    let words: Vec<_> = line.split(' ').collect();
    let is_operand = |word: &&str| word.split_once(':').is_some_and(|(_, number)| number.parse::<f64>().is_ok());
    let is_real_spelt_so = !line.contains("R_Constant") || line.contains('.');
    words[0].parse::<u16>().is_ok()
        && !words[1].ends_with("Eq")
        && words[2..].iter().all(is_operand)
        && is_real_spelt_so
}

/// The course's assembler knows `ldi` and not `ind`, and wants a type after `inc` and `dec`.
fn uco_allows(line: &str) -> bool {
    !matches!(line.split_whitespace().collect::<Vec<_>>()[..], [] | ["ind" | "sqt", ..] | ["inc" | "dec"])
}
