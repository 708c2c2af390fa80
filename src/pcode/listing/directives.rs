//! The directives that decide how the code runs. They hold even after the code has been edited.

use std::fmt::Write;

use clap::ValueEnum;

use super::FORMAT_VERSION;
use super::words::{Fallible, Word, Words, range, ranges, suggestion};
use crate::pcode::{Program, VariantPart};
use crate::source::{CodePage, Diagnostic, alternatives};

const NAMES: [&str; 6] = [".format", ".machine", ".standard", ".checks", ".codepage", ".variants"];

pub fn print(program: &Program) -> String {
    let mut out = format!(".format {FORMAT_VERSION}\n.machine wilhelm\n");
    let _ = writeln!(out, ".standard {}\n.checks {}", name_of(&program.standard), name_of(&program.checks));
    if let Some(page) = program.code_page {
        let _ = writeln!(out, ".codepage {}", page_name(page));
    }
    for (number, part) in program.variant_parts.iter().enumerate() {
        let _ = write!(out, ".variants {number} cells {}..{}", part.offset, part.offset + part.size - 1);
        if let Some(tag) = part.tag {
            let _ = write!(out, " tag {tag}");
        }
        for variant in &part.variants {
            let values: Vec<_> = variant.iter().map(|(low, high)| format!("{low}..{high}")).collect();
            let _ = write!(out, " [{}]", values.join(","));
        }
        out += "\n";
    }
    out
}

pub fn read(name: Word, words: &mut Words, program: &mut Program) -> Fallible<()> {
    match name.text {
        ".format" => read_format(words)?,
        ".machine" => {
            words.expect("`wilhelm`, the machine that has directives", |word| (word == "wilhelm").then_some(()))?
        }
        ".standard" => program.standard = words.expect("`extended` or `iso`", named)?,
        ".checks" => program.checks = words.expect("`none`, `bounds` or `all`", named)?,
        ".codepage" => program.code_page = Some(words.expect("a code page such as `cp866`", page_named)?),
        ".variants" => {
            let next = program.variant_parts.len().to_string();
            words.expect(&format!("{next}, the next number in order"), |word| (word == next).then_some(()))?;
            program.variant_parts.push(read_variant_part(words)?);
        }
        _ => {
            let error = Diagnostic::error("listing-unknown-directive", format!("{} is not a directive", name.shown()));
            let help = suggestion(name.text, NAMES.into_iter())
                .unwrap_or_else(|| format!("write {}", alternatives(NAMES.iter())));
            return Err(error.at(name.span, "unknown directive").help(help).into());
        }
    }
    words.end()
}

/// The code of the message that makes every other one pointless.
pub const NEWER_FORMAT: &str = "listing-newer-format";

fn read_format(words: &mut Words) -> Fallible<()> {
    let version = words.expect("a version from 1 up", |word| word.parse::<i64>().ok().filter(|&number| number > 0))?;
    if version > FORMAT_VERSION {
        let error = Diagnostic::error(NEWER_FORMAT, "this listing was written by a newer pascalc")
            .at(words.last, format!("it has format {version}, and this pascalc reads up to format {FORMAT_VERSION}"))
            .help("update pascalc, or make the listing again from its source with `--emit-pcode`");
        return Err(error.into());
    }
    Ok(())
}

fn read_variant_part(words: &mut Words) -> Fallible<VariantPart> {
    let offsets = 0..1 << 62;
    words.expect("`cells`", |word| (word == "cells").then_some(()))?;
    let (offset, last) = words.expect("a range of offsets such as 1..4", |word| {
        range::<i64>(word).filter(|(first, last)| offsets.contains(first) && (first - 1..offsets.end).contains(last))
    })?;
    let offset_of_tag = |word: &str| word.parse().ok().filter(|tag| offsets.contains(tag));
    let tag = if words.accept("tag") { Some(words.expect("an offset", offset_of_tag)?) } else { None };
    let mut variants = Vec::new();
    while words.peek().is_some() {
        variants.push(words.expect("tag values such as [1..3,7]", ranges)?);
    }
    Ok(VariantPart { tag, offset, size: last + 1 - offset, variants })
}

fn name_of(value: &impl ValueEnum) -> String {
    value.to_possible_value().map_or_else(String::new, |value| value.get_name().to_owned())
}

fn named<T: ValueEnum>(word: &str) -> Option<T> {
    T::from_str(word, true).ok()
}

fn page_name(page: CodePage) -> String {
    match page {
        CodePage::Windows(encoding) => encoding.name().to_owned(),
        CodePage::Dos(number) => format!("cp{number}"),
    }
}

fn page_named(word: &str) -> Option<CodePage> {
    match word.strip_prefix("cp") {
        Some(number) => number.parse().ok().map(CodePage::Dos),
        None => encoding_rs::Encoding::for_label(word.as_bytes()).map(CodePage::Windows),
    }
}
