//! The help, the man page, the completions and the page about the command line all know every flag.

use crate::{Folder, assert_ends};

fn flags(help: &str) -> Vec<&str> {
    let words = help.split(|character: char| !character.is_ascii_lowercase() && character != '-');
    words.filter_map(|word| word.strip_prefix("--")).filter(|name| !name.is_empty()).collect()
}

#[test]
fn the_help_fits_on_two_screens() {
    let folder = Folder::with("");
    let help = folder.output("--help");
    assert!(help.lines().count() <= 64, "{help}");
    assert_eq!(folder.output("-h"), help);
    assert_ends(&folder.run(""), 2, "Examples:");
}

#[test]
fn every_flag_is_described_and_completed() {
    let folder = Folder::with("");
    let help = folder.output("--help");
    assert!(flags(&help).len() > 25);
    let mut texts =
        vec![folder.output("--man").replace("\\-", "-"), include_str!("../../docs/command-line.md").to_owned()];
    texts.extend(["bash", "zsh", "fish", "powershell"].map(|shell| folder.output(&format!("--completions {shell}"))));
    for (text, flag) in texts.iter().flat_map(|text| flags(&help).into_iter().map(move |flag| (text, flag))) {
        assert!(text.contains(&format!("--{flag}")) || text.contains(&format!("-l {flag}")), "no {flag} in {text}");
    }
}
