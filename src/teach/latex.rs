//! Text as LaTeX. Nothing that a program holds, in a name, a literal or a comment, becomes a command.

use std::fmt::Write as _;

/// A document that needs only a basic TeX installation. The title and the body are LaTeX already.
pub fn document(title: &str, macros: &str, body: &str) -> String {
    let preamble = include_str!("preamble.tex");
    format!("{preamble}\n{macros}\n\\begin{{document}}\n\\section*{{{title}}}\n{body}\\end{{document}}\n")
}

/// A file's name without its folders, which are of no use on a sheet.
pub fn file_name(path: &str) -> String {
    verbatim(path.rsplit(['/', '\\']).next().unwrap_or(path))
}

/// Source or code, in typewriter type and with its spaces kept.
pub fn verbatim(text: &str) -> String {
    let mut latex = r"\texttt{".to_owned();
    for (count, character) in text.replace('\t', "    ").chars().enumerate() {
        match character {
            ' ' => latex += r"\ ",
            _ => push_character(character, &mut latex),
        }
        // TeX reads a line at a time, into a buffer of fixed size.
        if count % 400 == 399 {
            latex += "%\n";
        }
    }
    latex + "}"
}

/// An equation or a fact, with the book's italics, subscripts and superscripts.
pub fn notation(text: &str) -> String {
    let mut latex = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let word = prefix(rest, |character| character.is_ascii_alphanumeric() || character == '_');
        let low = prefix(rest, |c| plain(c, SUBSCRIPTS).is_some());
        let high = prefix(rest, |c| plain(c, SUPERSCRIPTS).is_some());
        let taken = if word == "code" {
            latex += r"\textit{code}";
            word.len()
        } else if let Some(scheme @ ("R" | "L" | "I" | "Ld" | "Id" | "M" | "A" | "P")) = word.strip_prefix("code_") {
            let _ = write!(latex, r"\textit{{code}}$_{{\mathit{{{scheme}}}}}$");
            word.len()
        } else if !word.is_empty() {
            word.chars().for_each(|character| push_character(character, &mut latex));
            word.len()
        } else if !low.is_empty() || !high.is_empty() {
            let (run, mark, table) = if high.is_empty() { (low, '_', SUBSCRIPTS) } else { (high, '^', SUPERSCRIPTS) };
            let _ = write!(latex, "${mark}{{{}}}$", run.chars().filter_map(|c| plain(c, table)).collect::<String>());
            run.len()
        } else {
            push_character(first, &mut latex);
            first.len_utf8()
        };
        rest = &rest[taken..];
    }
    latex
}

/// Small characters, and the ordinary ones that they stand for.
type Script = (&'static str, &'static str);
const SUBSCRIPTS: Script = ("₀₁₂₃₄₅₆₇₈₉₊₋ᵢⱼₖₗₘₙ", "0123456789+-ijklmn");
const SUPERSCRIPTS: Script = ("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁱʲᵏⁿ", "0123456789+-()ijkn");

fn plain(character: char, (small, ordinary): Script) -> Option<char> {
    small.chars().zip(ordinary.chars()).find(|&(small, _)| small == character).map(|(_, ordinary)| ordinary)
}

fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.len() - text.trim_start_matches(belongs).len()]
}

fn push_character(character: char, latex: &mut String) {
    let command = match character {
        '\\' => r"\textbackslash{}",
        '^' => r"\textasciicircum{}",
        '~' => r"\textasciitilde{}",
        '\'' => r"\textquotesingle{}",
        '`' => r"\textasciigrave{}",
        '"' => r"\textquotedbl{}",
        '…' => r"\dots{}",
        'ρ' => r"$\rho$",
        'Σ' => r"$\Sigma$",
        '·' => r"$\cdot$",
        '×' => r"$\times$",
        '−' => "$-$",
        '′' => "$'$",
        '≤' => r"$\le$",
        '≥' => r"$\ge$",
        '≠' => r"$\ne$",
        '→' => r"$\to$",
        '⟨' => r"$\langle$",
        '⟩' => r"$\rangle$",
        '∈' => r"$\in$",
        _ => "",
    };
    let _ = match character {
        _ if !command.is_empty() => write!(latex, "{command}"),
        '{' | '}' | '$' | '&' | '#' | '%' | '_' => write!(latex, r"\{character}"),
        // The braces keep TeX from joining `--` or `<<` into one sign, and from reading `[` as an option.
        '-' | '<' | '>' | ',' | '[' | '*' => write!(latex, "{{{character}}}"),
        ' '..='~' => write!(latex, "{character}"),
        _ if character.is_control() || character == char::REPLACEMENT_CHARACTER => {
            write!(latex, r"\missing{{{:04X}}}", u32::from(character))
        }
        _ => write!(latex, r"\uni{{{:04X}}}{{{character}}}", u32::from(character)),
    };
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_literal_stays_text() {
        assert_eq!(verbatim(r"\input{x} 5%"), r"\texttt{\textbackslash{}input\{x\}\ 5\%}");
        assert_eq!(
            verbatim("^^5c Ж\u{7}"),
            r"\texttt{\textasciicircum{}\textasciicircum{}5c\ \uni{0416}{Ж}\missing{0007}}"
        );
    }

    #[test]
    fn notation_is_set_as_in_the_book() {
        assert_eq!(notation("code_R e₁₂; ixa g·d⁽ʲ⁾"), r"\textit{code}$_{\mathit{R}}$ e$_{12}$; ixa g$\cdot$d$^{(j)}$");
        assert_eq!(notation("ρ(code_x)"), r"$\rho$(code\_x)");
    }
}
