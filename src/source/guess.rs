//! Guesses the code page of a file that does not name it.
//!
//! chardetng knows the pages of the web, but not those of DOS in which Turbo Pascal saved its files.
//! So its answer competes with the usual pages, and the reading that looks most like a language wins.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::CodePage;
use super::encoding::Form;

const RIVALS: [&str; 7] = ["cp1252", "cp1251", "cp1250", "cp866", "cp437", "cp850", "cp852"];

/// The accented letters of the languages that those pages serve. A true reading keeps to one of them.
const ALPHABETS: [&str; 12] = [
    "áéíóúñü",
    "áàâãçéêíóôõú",
    "àâçéèêëîïôùû",
    "àèéìòù",
    "äöüß",
    "åäöæøé",
    "ąćęłńóśźż",
    "áäčďéěíľňóôřšťúůýž",
    "áéíóöőúüű",
    "ăâîşţ",
    "čćđšž",
    "çğıİöşü",
];

const SAMPLE_BYTES: usize = 8192;

pub(super) fn likeliest_form(bytes: &[u8]) -> Form {
    let lines = bytes.split_inclusive(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.flatten().copied().take(SAMPLE_BYTES).collect();
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, false);
    let detected = detector.guess(None, Utf8Detection::Deny);

    // Of equal scores the last is taken, which is the detector's.
    let pages = RIVALS.into_iter().rev().filter_map(CodePage::named).chain(CodePage::of(detected));
    let best = pages.map(|page| (page, plausibility(&page.decode(&sample)))).max_by_key(|&(_, score)| score);
    let high_bytes = sample.iter().filter(|byte| !byte.is_ascii()).count() as i32;
    match best {
        Some((page, score)) if detected.is_single_byte() || high_bytes < 8 || score > high_bytes => Form::Page(page),
        _ => Form::MultiByte(detected),
    }
}

/// How much a text looks like something that a person typed.
fn plausibility(text: &str) -> i32 {
    let characters: Vec<char> = format!(" {text} ").chars().collect();
    let (mut score, mut accented) = (0, Vec::new());
    for window in characters.windows(3).filter(|window| !window[1].is_ascii()) {
        score += fit(window[0], window[1], window[2]);
        if is_latin(window[1]) {
            accented.push(window[1]);
        }
    }
    let strangers = |alphabet: &str| {
        let is_known = |letter: char| alphabet.contains(letter) || letter.to_lowercase().all(|c| alphabet.contains(c));
        accented.iter().filter(|&&letter| !is_known(letter)).count() as i32
    };
    score - 3 * ALPHABETS.into_iter().map(strangers).min().unwrap_or(0)
}

/// How well a character outside ASCII fits between its neighbours.
fn fit(before: char, character: char, after: char) -> i32 {
    let letters_beside = [before, after].into_iter().filter(|&neighbour| is_letter(neighbour)).count();
    let is_repeated = before == character && character == after;
    match character {
        _ if character.is_control() || character == char::REPLACEMENT_CHARACTER => -6,
        '\u{a0}' if before.is_whitespace() || after == character => 3,
        '\u{a0}' => 0,
        '─'..='▓' if letters_beside > 0 => -2,
        '─'..='▓' if is_repeated => 3,
        '─'..='▓' => 1,
        '¿' | '¡' if !is_letter(before) && is_letter(after) => 2,
        'º' | 'ª' | '°' | '²' if before.is_ascii_alphanumeric() && !is_letter(after) => 2,
        '’' | '´' if letters_beside == 2 => 1,
        _ if !is_letter(character) => -(letters_beside as i32),
        _ if is_repeated || (before.is_lowercase() && character.is_uppercase()) => -2,
        _ if letters_beside == 0 => 1,
        // Accented letters stand among plain ones, while other scripts keep to themselves.
        _ if is_latin(character) == (before.is_ascii_alphabetic() || after.is_ascii_alphabetic()) => 2,
        _ => -1,
    }
}

fn is_letter(character: char) -> bool {
    character.is_alphabetic() && !matches!(character, 'º' | 'ª' | 'µ' | 'ˆ' | 'ˇ')
}

fn is_latin(character: char) -> bool {
    is_letter(character) && character < '\u{250}'
}

#[cfg(test)]
mod tests {
    use crate::source::{CodePage, decode_text};

    #[test]
    fn short_phrases_are_read_as_they_were_written() {
        let phrases = [
            ("Introduzca un número", "cp1252 cp437 cp850"),
            ("¿Qué año es?", "cp1252 cp437 cp850"),
            ("Opção inválida, não é possível", "cp1252 cp850"),
            ("Entrez le deuxième élément", "cp1252 cp437"),
            ("Die Größe der Fläche", "cp1252 cp850"),
            ("Podaj liczbę całkowitą", "cp1250 cp852"),
            ("Zadejte první číslo", "cp1250 cp852"),
            ("Kérem az első számot", "cp1250 cp852"),
            ("Введите число", "cp1251 cp866 koi8-r"),
            ("Сумма", "cp1251 cp866"),
            ("Δώστε τον αριθμό των μαθητών της τάξης", "cp1253"),
            ("╔══════╗ ║ Menu ║", "cp437"),
        ];
        for (phrase, pages) in phrases {
            let text = format!("writeln('{phrase}');\n");
            for name in pages.split(' ') {
                let bytes = CodePage::named(name).unwrap().encode(&text);
                assert_eq!(decode_text(&bytes, None).text, text, "saved in {name}");
            }
        }
    }

    #[test]
    fn east_asian_text_becomes_unicode() {
        let text = "writeln('请输入一个整数，然后按回车键');";
        assert_eq!(decode_text(&encoding_rs::GBK.encode(text).0, None).text, text);
    }
}
