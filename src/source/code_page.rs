//! The 8-bit code pages of Windows and DOS.

use oem_cp::code_table::{DECODING_TABLE_CP_MAP, ENCODING_TABLE_CP_MAP};

/// An 8-bit code page, in which each letter is one `char`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CodePage {
    Windows(&'static encoding_rs::Encoding),
    Dos(u16),
}

impl CodePage {
    /// The page with a name such as `windows-1251`, `cp1251`, `latin1`, `cp866`, `ibm437` or `850`.
    pub fn named(name: &str) -> Option<CodePage> {
        let name = name.trim().to_ascii_lowercase();
        let prefixes = ["cp", "ibm", "dos", "oem", "windows", "win"];
        let digits = prefixes.iter().find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(&name);
        let label = match digits.trim_start_matches(['-', '_']).parse() {
            Ok(number) if DECODING_TABLE_CP_MAP.contains_key(&number) => return Some(CodePage::Dos(number)),
            Ok(number) => format!("windows-{number}"),
            Err(_) => name.replace("latin-", "latin"),
        };
        encoding_rs::Encoding::for_label(label.as_bytes()).and_then(CodePage::of)
    }

    /// The page that an encoding is, if it has one byte per letter.
    pub(super) fn of(encoding: &'static encoding_rs::Encoding) -> Option<CodePage> {
        if encoding == encoding_rs::IBM866 {
            return Some(CodePage::Dos(866));
        }
        encoding.is_single_byte().then_some(CodePage::Windows(encoding))
    }

    /// The name that [`CodePage::named`] and `--encoding` take.
    pub fn name(self) -> String {
        match self {
            CodePage::Windows(encoding) => encoding.name().to_ascii_lowercase(),
            CodePage::Dos(number) => format!("cp{number}"),
        }
    }

    /// The text that the bytes stand for. A byte that the page leaves open gives U+FFFD.
    pub fn decode(self, bytes: &[u8]) -> String {
        match self {
            CodePage::Windows(encoding) => encoding.decode_without_bom_handling(bytes).0.into_owned(),
            CodePage::Dos(number) => match DECODING_TABLE_CP_MAP.get(&number) {
                Some(table) => table.decode_string_lossy(bytes),
                None => String::from_utf8_lossy(bytes).into_owned(),
            },
        }
    }

    /// The bytes of a text, with `?` for each character that the page lacks.
    pub fn encode(self, text: &str) -> Vec<u8> {
        text.chars().map(|character| self.byte_of(character).unwrap_or(b'?')).collect()
    }

    pub fn char_of(self, byte: u8) -> char {
        if byte.is_ascii() {
            return char::from(byte);
        }
        self.decode(&[byte]).chars().next().unwrap_or(char::REPLACEMENT_CHARACTER)
    }

    pub fn byte_of(self, character: char) -> Option<u8> {
        if character.is_ascii() {
            return Some(character as u8);
        }
        match self {
            CodePage::Windows(encoding) => match encoding.encode(character.encode_utf8(&mut [0; 4])) {
                (bytes, _, false) => bytes.first().copied(),
                _ => None,
            },
            CodePage::Dos(number) => ENCODING_TABLE_CP_MAP.get(&number)?.get(&character).copied(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::CodePage;

    #[test]
    fn a_page_has_many_names_and_answers_to_its_own() {
        let names = [("CP1251", "windows-1251"), ("latin-1", "windows-1252"), ("ibm866", "cp866"), ("437", "cp437")];
        for (given, own) in names {
            assert_eq!(CodePage::named(given).map(CodePage::name).as_deref(), Some(own));
            assert_eq!(CodePage::named(own), CodePage::named(given));
        }
        assert_eq!(CodePage::named("utf-8"), None);
        assert_eq!(CodePage::named("cp9999"), None);
    }

    #[test]
    fn letters_and_bytes_correspond() {
        for (name, letter, byte) in [("cp866", 'Ж', 0x86), ("cp1251", 'Ж', 0xC6), ("cp850", 'ñ', 0xA4)] {
            let page = CodePage::named(name).unwrap();
            assert_eq!((page.char_of(byte), page.byte_of(letter)), (letter, Some(byte)));
            assert_eq!(page.encode("a語"), b"a?");
        }
    }
}
