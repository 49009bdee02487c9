//! Makes tokens of a text in which some cannot be read.
//!
//! Nobody can tell where an unclosed comment or string of several lines was meant to end. So what follows is read as
//! code, which shows what it may define, and none of it is verified.

use ferritic_source::{FileId, Located, Span};

use super::{DEFINING_WORDS, MODIFIERS, blank};
use crate::error::SyntaxError;
use crate::limits;
use crate::parse::Dialect;
use crate::parse::lexer::{self, Token};

const LONG_QUOTE: &str = "\"\"\"";

pub struct Lexed {
    /// Less each character at which no token can be read.
    pub tokens: Vec<Token>,
    /// Without the openers that are `unclosed`.
    pub text: String,
    pub unclosed: Vec<Unclosed>,
}

/// A comment or a string whose end is not known.
#[derive(Debug)]
pub struct Unclosed {
    pub error: Located<SyntaxError>,
    /// What reaches beyond this offset may lie partly inside it.
    pub from: u32,
    /// The names that follow a defining word there, each with its offset.
    pub defined: Vec<(String, u32)>,
}

pub fn lenient_tokens(file: FileId, text: &str) -> Option<Lexed> {
    let (mut readable, mut text) = (text.to_string(), text.to_string());
    let mut unclosed = Vec::new();
    for _ in 0..if text.len() > limits::FILE_BYTES { 0 } else { limits::ERRORS } {
        let error = match lexer::tokenize(file, &readable, Dialect::Scala2) {
            Ok(tokens) => {
                // The first one casts doubt on all that the others do.
                if let Some(first) = unclosed.iter_mut().min_by_key(|it: &&mut Unclosed| it.from) {
                    first.defined = defined_after(first.from, &tokens, &readable);
                }
                return Some(Lexed { tokens, text, unclosed });
            }
            Err(error) => error,
        };
        let start = error.span.start as usize;
        let line_end = start + readable.get(start..)?.find('\n').unwrap_or(readable.len() - start);
        let from = if error.problem == SyntaxError::UnclosedComment {
            let is_first = readable[..start].trim_end_matches([' ', '\t']).ends_with('\n') || start == 0;
            let prose = if is_first { prose_length(&readable[start + 2..]) } else { 0 };
            for copy in [&mut readable, &mut text] {
                blank(copy, start..start + 2 + prose);
            }
            // After code on its line, it may have interrupted that.
            if is_first { start } else { readable[..start].trim_end().len().saturating_sub(1) }
        } else if let Some(first) =
            readable[..line_end].find(LONG_QUOTE).filter(|_| readable[start..].contains(LONG_QUOTE))
        {
            // Any such quote may be the one that lacks its partner.
            for copy in [&mut readable, &mut text] {
                *copy = copy.replace(LONG_QUOTE, "0  ");
            }
            first
        } else {
            let length = readable[start..].chars().next()?.len_utf8();
            blank(&mut readable, start..start + length);
            continue;
        };
        let opener = Span::new(file, start, (error.span.end as usize).min(line_end));
        unclosed.push(Unclosed { error: Located::new(opener, error.problem), from: from as u32, defined: Vec::new() });
    }
    None
}

/// How much of what follows the opener of a comment is surely no code: the rest of its line if that has only words,
/// and then the lines that start with `*`.
fn prose_length(rest: &str) -> usize {
    let mut lines = rest.split_inclusive('\n');
    let first = lines.next().unwrap_or_default();
    let word = first.split_whitespace().next().unwrap_or_default();
    let starts_code =
        DEFINING_WORDS.contains(&word) || MODIFIERS.contains(&word) || matches!(word, "import" | "export");
    if starts_code || first.contains(['=', '(', ')', '{', '}', '@']) {
        return 0;
    }
    first.len() + lines.take_while(|line| line.trim_start().starts_with('*')).map(str::len).sum::<usize>()
}

fn defined_after(from: u32, tokens: &[Token], text: &str) -> Vec<(String, u32)> {
    let pairs = tokens.windows(2).filter(|pair| pair[1].span.start > from && pair[1].is_identifier());
    let names = pairs.filter(|pair| DEFINING_WORDS.contains(&pair[0].text(text))).map(|pair| pair[1]);
    names.map(|name| (name.text(text).trim_matches('`').to_string(), name.span.start)).collect()
}
