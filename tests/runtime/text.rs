//! Reading and writing text. Under `extended`, the expected output is that of Free Pascal 3.2.2.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::Stdio;

use crate::{Sandbox, output};

#[test]
fn free_pascal_reads_line_ends_as_they_are_and_zero_at_the_end() {
    let source = "var c: char; n, i: integer;
        begin read(n); for i := 1 to 4 do begin read(c); write(ord(c), ' ') end; read(n); write(n, eoln, eof) end.";
    assert_eq!(output(source, "", "$1F\r\nx"), "13 10 120 26 0TRUETRUE");
}

#[test]
fn iso_reads_a_line_end_as_one_space_and_ends_the_last_line() {
    let source = "program p(input, output); var c: char; n: integer; x: real;
        begin read(n, c, x); write(n:1, c, x:4:1); while not eof do begin write(eoln:1); read(c); write('[', c, ']') end end.";
    assert_eq!(output(source, "--std iso", "12,-1.5e1;\r\nz"), "12,-15.0f[;]t[ ]f[z]t[ ]");
}

#[test]
fn input_may_be_saved_in_any_way() {
    let sandbox =
        Sandbox::new("var a, b: integer; s: string; begin readln(a, b); readln(s); write(a + b, s, eof) end.");
    let utf16: Vec<u8> = "\u{FEFF}1 2\r\né\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let texts = ["1 2\né", "1 2\ré\r", "1 2\r\né\r\n\u{1A}", "\u{FEFF}1\u{A0}2\né\n"];
    for input in texts.map(str::as_bytes).into_iter().chain([&utf16[..]]) {
        assert_eq!(sandbox.output("", input), "3éTRUE");
    }
}

#[test]
fn a_program_in_a_code_page_has_one_char_for_each_letter() {
    let sandbox =
        Sandbox::new(b"var s: string; begin readln(s); write(length(s), s[2], s = '\xE4\xE0', '\xFF':2) end.");
    assert_eq!(sandbox.output("--encoding windows-1251", "да\n"), "2аTRUE я");
}

#[test]
fn only_iso_cuts_a_value_to_its_field() {
    let source = "program p(output); begin write('abc':2, true:3, 123:2, 'x':3, -2.5:9); page(output) end.";
    assert_eq!(output(source, "--std iso", ""), "abtru123  x-2.5e+000\n\u{C}");
    assert_eq!(output(source, "", ""), "abcTRUE123  x-2.5E+000\n\u{C}");
}

#[test]
fn a_file_with_no_name_keeps_iso_rules_by_default_too() {
    let source = "var f: text; n: integer; c, d: char;
        begin rewrite(f); write(f, '12x'); write(eof(f)); reset(f); read(f, n, c, d); write(n, c, ord(d), eof(f)) end.";
    assert_eq!(output(source, "", ""), "TRUE12x32TRUE");
}

#[test]
fn the_prompt_comes_before_the_program_waits() {
    let source = "program p(input, output); var n: integer;
        begin writeln('first?'); readln(n); writeln('second?'); readln(n); writeln(n:1) end.";
    let sandbox = Sandbox::new(source);
    let mut child = sandbox.command("--std iso").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    for (prompt, answer) in [("first?", "1\n"), ("second?", "2\n")] {
        assert_eq!(lines.next().unwrap(), prompt);
        child.stdin.as_ref().unwrap().write_all(answer.as_bytes()).unwrap();
    }
    assert_eq!(lines.next().unwrap(), "2");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::new("{$I-} begin while true do writeln('y':999) end.");
    let mut child = sandbox.command("").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
    let run = child.wait_with_output().unwrap();
    assert_eq!((run.status.code(), run.stderr), (Some(0), vec![]));
}

#[test]
fn without_a_terminal_crt_draws_nothing_and_takes_keys_from_the_input() {
    let source = "uses crt; begin clrscr; textcolor(red); gotoxy(5, 5); delay(3600000);
        write(keypressed, readkey, ord(readkey), keypressed) end.";
    assert_eq!(output(source, "", "k"), "TRUEk26TRUE");
}

#[test]
fn a_seed_makes_randomize_repeatable() {
    let source = "begin randomize; write(random(1000), ' ', random(1000), ' ', random(10000000000)) end.";
    assert_eq!(output(source, "--seed 42", ""), "374 796 6484163420");
}

#[test]
fn a_listing_reads_and_writes_with_in_and_out() {
    let listing = "in i\nin i\nadd i\nout i\nin c\nout c\nin b\nout b\nin r\ndpl r\nout r\nldc i 2\nout r i\nstp";
    assert_eq!(Sandbox::named("prog.p", listing).output("--machine wilhelm", "1 2 : t\n0.5"), "3:t0.50.50");
}
