//! One program, saved as different editors save it.

use crate::pascalc;

const PROGRAM: &str = "begin\n  writeln('Введите число элементов');\n  writeln(length('да'))\nend.\n";

#[test]
fn unicode_literals_are_their_utf8_bytes() {
    let utf16: Vec<u8> = format!("\u{feff}{PROGRAM}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let dos = format!("{}\x1a", PROGRAM.replace('\n', "\r\n"));
    let pasted = format!("\u{feff}{}", PROGRAM.replace("  ", "\u{a0}\u{200b}").replace('\n', "\r"));
    for bytes in [PROGRAM.as_bytes(), &utf16, dos.as_bytes(), pasted.as_bytes()] {
        let outcome = pascalc(&[("p.pas", bytes)], &["--run"]);
        assert_eq!((&*outcome.stdout, &*outcome.stderr), ("Введите число элементов\n4\n", ""));
    }
}

#[test]
fn a_code_page_has_one_byte_per_letter_and_a_guess_is_named() {
    for (encoding, name) in [(encoding_rs::WINDOWS_1251, "windows-1251"), (encoding_rs::IBM866, "cp866")] {
        let bytes = encoding.encode(PROGRAM).0;
        let guessed = pascalc(&[("p.pas", &bytes)], &["--run"]);
        assert_eq!(guessed.stdout, "Введите число элементов\n2\n");
        let note =
            format!("note[guessed-encoding]: reading p.pas as {name}; if its letters look wrong, use --encoding");
        assert_eq!(guessed.stderr.trim_end(), note);
        let told = pascalc(&[("p.pas", &bytes)], &["--run", "--encoding", name]);
        assert_eq!((told.stdout, &*told.stderr), (guessed.stdout, ""));
    }
}

#[test]
fn a_guess_that_affects_only_comments_is_not_mentioned() {
    assert_eq!(pascalc(&[("p.pas", b"{ a\xF1o } begin end.")], &["--run"]).stderr, "");
}

#[test]
fn an_unknown_encoding_is_wrong_usage() {
    assert_eq!(pascalc(&[("p.pas", b"begin end.")], &["--encoding", "klingon"]).status, 2);
}

#[test]
fn a_binary_file_gets_one_message() {
    let outcome = pascalc(&[("p.pas", b"PK\x03\x04\x14\0\x06\0\x08\0\0\0!\0\xDF\xA4\xD2lZ\x01")], &[]);
    insta::assert_snapshot!(outcome.stderr, @"
    error[not-text]: `p.pas` is not a text file
     = help: save the program as plain text, with a name that ends in `.pas`
    ");
}
