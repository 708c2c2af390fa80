//! Parses one file, mending its tokens until the grammar fits. Only this file calls the generated parser.

use lalrpop_util::{ParseError, lalrpop_mod};

use super::build::Builder;
use super::findings::Findings;
use super::iso::Extension;
use super::reader::Reader;
use super::repair::Mender;
use super::token::{Kind, Token};
use super::tree::Module;
use super::{lexer, library, limits};
use crate::source::{Diagnostic, SourceFile};

lalrpop_mod!(
    #[allow(clippy::all, unused_imports)]
    grammar,
    "/pascal.rs"
);

/// The file's tree, unless an error is beyond repair.
pub fn parse_file(reader: &mut Reader, file: &SourceFile) -> Option<Module> {
    let (mut tokens, mut findings) = lexer::scan(reader, file);
    if file.is_library && reader.drops_unused_bodies {
        library::drop_unused_bodies(&mut tokens, file, &reader.sources);
    }
    let mut mender = Mender::new(&reader.sources);
    let (outcome, builder) = loop {
        let mut builder = Builder::new(&tokens, &reader.sources, reader.standard, reader.depth_limit);
        builder.code_page = reader.code_page;
        let outcome = attempt(&tokens, &mut builder);
        let repair = match outcome {
            Err(at) if builder.too_deep.is_none() => mender.repair(&tokens, at, &mut findings),
            _ => None,
        };
        match repair {
            Some(repair) => repair.apply(&mut tokens),
            None => break (outcome, builder),
        }
    };
    reader.depth = reader.depth.max(builder.depth);
    if let Some(span) = builder.too_deep {
        reader.diagnostics.push(limits::too_deep(span));
        return None;
    }

    let last = match outcome {
        Ok(_) => length_of_module(&tokens) - 1,
        Err(at) => at,
    };
    let mut diagnostics = up_to(tokens[last], findings, file);
    if outcome.is_ok()
        && let Some(next) = tokens.get(last + 1)
        && next.kind != Kind::EndOfText
        && builder.findings.is_iso()
    {
        diagnostics.push(Extension::TextAfterEnd.refusal(next.span));
    }
    diagnostics.extend(builder.findings.diagnostics);
    diagnostics.sort_by_key(Diagnostic::span);
    reader.diagnostics.append(&mut diagnostics);
    if reader.is_page_guessed
        && builder.has_foreign_text
        && let Some(page) = reader.code_page
    {
        let message = format!("reading {} as {}; if its letters look wrong, use --encoding", file.name, page.name());
        reader.diagnostics.push(Diagnostic::remark("guessed-encoding", message));
        reader.is_page_guessed = false;
    }
    outcome.ok()
}

/// Runs the generated parser. It fails with the position of the first token that does not fit.
pub fn attempt(tokens: &[Token], builder: &mut Builder) -> Result<Module, usize> {
    let tokens = &tokens[..length_of_module(tokens)];
    let located = tokens.iter().enumerate().map(|(position, &token)| (position, token, position + 1));
    grammar::ModuleParser::new().parse(builder, located).map(|module| *module).map_err(|error| match error {
        ParseError::UnrecognizedToken { token, .. } | ParseError::ExtraToken { token } => token.0,
        _ => tokens.len(),
    })
}

/// The number of tokens up to `end.`, after which people keep their notes.
fn length_of_module(tokens: &[Token]) -> usize {
    let last_two = tokens.windows(2).position(|pair| pair[0].kind == Kind::End && pair[1].kind == Kind::Dot);
    last_two.map_or(tokens.len(), |end| end + 2)
}

/// Leaves out what the lexer found in text that the parser never came to.
fn up_to(last: Token, findings: Findings, file: &SourceFile) -> Vec<Diagnostic> {
    let rest = last.span.end..file.span(0..file.text.len()).end;
    let mut diagnostics = findings.diagnostics;
    if last.kind != Kind::EndOfText && last.span.end <= rest.end {
        diagnostics.retain(|found| found.span().end <= rest.start || !rest.contains(&found.span().start));
    }
    diagnostics
}
