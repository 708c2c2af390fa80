//! From the bytes of a file, however an editor saved them, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::{CodePage, guess};

/// A file's text, with lines that end in `\n` alone.
#[derive(Debug)]
pub struct Decoded {
    pub text: String,
    /// Absent where the file was Unicode, or plain ASCII.
    pub code_page: Option<CodePage>,
    /// Whether nothing but the look of the text speaks for that page.
    pub is_guessed: bool,
}

/// How bytes stand for text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Page(CodePage),
    /// Unicode, or an East Asian encoding. A program's literals are then UTF-8.
    MultiByte(&'static Encoding),
}

/// Decodes a file by its byte-order mark, else by the encoding named, else by what its bytes look like.
pub fn decode_text(bytes: &[u8], encoding: Option<&str>) -> Decoded {
    let (marked, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (Some(Form::MultiByte(encoding)), &bytes[length..]),
        None => (None, bytes),
    };
    let known = marked.or_else(|| form_named(encoding?)).or_else(|| unicode_form(bytes)).or_else(|| declared(bytes));
    let (text, code_page) = match known.unwrap_or_else(|| guess::likeliest_form(bytes)) {
        Form::Page(page) => (page.decode(bytes), Some(page)),
        Form::MultiByte(encoding) => (encoding.decode_without_bom_handling(bytes).0.into_owned(), None),
    };
    Decoded { text: tidy(text), code_page, is_guessed: known.is_none() }
}

/// Whether [`decode_text`] knows an encoding by this name.
pub fn is_known_encoding(name: &str) -> bool {
    form_named(name).is_some()
}

fn form_named(name: &str) -> Option<Form> {
    let multi_byte = || {
        let label = name.to_ascii_lowercase().replace("utf16", "utf-16");
        Encoding::for_label_no_replacement(label.as_bytes()).map(Form::MultiByte)
    };
    CodePage::named(name).map(Form::Page).or_else(multi_byte)
}

/// Recognises Unicode that has no byte-order mark.
fn unicode_form(bytes: &[u8]) -> Option<Form> {
    // A program is mostly ASCII, so in UTF-16 every other byte is mostly zero.
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |first: usize| start.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    for (encoding, high, low) in [(UTF_16LE, zeros(1), zeros(0)), (UTF_16BE, zeros(0), zeros(1))] {
        if high > start.len() / 8 && high > 8 * low {
            return Some(Form::MultiByte(encoding));
        }
    }
    if str::from_utf8(bytes).is_ok() {
        return Some(Form::MultiByte(UTF_8));
    }
    // A stray byte does not make an 8-bit file of one that is otherwise UTF-8.
    let (mut letters, mut strays) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        letters += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        strays += chunk.invalid().len();
    }
    (letters >= 4 * strays).then_some(Form::MultiByte(UTF_8))
}

/// The page that a `{$codepage cp1251}` directive names.
fn declared(bytes: &[u8]) -> Option<Form> {
    const DIRECTIVE: &[u8] = b"{$codepage ";
    let start = bytes.windows(DIRECTIVE.len()).position(|window| window.eq_ignore_ascii_case(DIRECTIVE))?;
    let name = bytes[start + DIRECTIVE.len()..].split(|&byte| byte == b'}').next()?;
    CodePage::named(str::from_utf8(name).ok()?).map(Form::Page)
}

/// Unifies the line ends, and drops the ^Z with which DOS closed a file.
fn tidy(mut text: String) -> String {
    const END_OF_FILE: char = '\x1a';
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if text.contains(END_OF_FILE) {
        let length = match text.find("\n\x1a") {
            Some(line_end) => line_end + 1,
            None => text.trim_end_matches([END_OF_FILE, '\n', '\0']).len(),
        };
        text.truncate(length);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::decode_text;

    const TEXT: &str = "begin\n  writeln('año')\nend.\n";

    #[test]
    fn unicode_is_read_with_or_without_a_mark() {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{TEXT}");
            let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [text.as_bytes(), &little, &big] {
                let decoded = decode_text(bytes, None);
                assert_eq!((decoded.text.as_str(), decoded.code_page), (TEXT, None));
            }
        }
    }

    #[test]
    fn line_ends_are_unified_and_the_dos_end_mark_dropped() {
        assert_eq!(decode_text(b"a\r\nb\rc\n\x1aleft over", None).text, "a\nb\nc\n");
        assert_eq!(decode_text(b"end.\x1a\x1a", None).text, "end.");
    }

    #[test]
    fn a_named_page_is_not_a_guess() {
        let by_flag = decode_text(b"'\xE6'", Some("cp1250"));
        assert_eq!((by_flag.text.as_str(), by_flag.is_guessed), ("'ć'", false));
        let by_directive = decode_text(b"{$CODEPAGE cp1251}'\xE6'", None);
        assert_eq!((by_directive.text.as_str(), by_directive.is_guessed), ("{$CODEPAGE cp1251}'ж'", false));
    }
}
