//! Splits text into tokens, each of which remembers how its line is laid out.
//!
//! The layout pass needs the line ends and indentation that a parser would skip. An interpolated string is turned into
//! the tokens of a call here, so that the code in its holes is parsed like any other: `s"a $x"` becomes `s("a ", x,
//! "")`.

use ferritic_source::{FileId, Located, Span};
use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

use super::dialect::Dialect;
use crate::error::{SyntaxError, Unsupported};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name,
    Operator,
    Backquoted,
    Number,
    Character,
    String,
    /// The text between the holes of an interpolated string.
    StringPart,
    /// The `s` of `s".."`. The parts and holes follow it as if they were its arguments.
    Interpolator,
    /// Stands for the `with` of a refinement type, in the form of an annotation.
    Refinement,
    /// Stands as a parent of its own before a later argument list of the parent before it.
    MoreArguments,
    /// The `B` of `super[B]`, which the grammar sees as `super.B`.
    ParentName,
    /// A `match` that is not a plain match on a value.
    Match(MatchForm),
    /// A keyword or punctuation.
    Symbol(&'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MatchForm {
    /// `: @unchecked match`. The token's text is the name of the annotation.
    Annotated,
    /// The `match` of `inline x match`.
    Inline,
    /// The `match` of a match type.
    Type,
}

/// The white space before a token, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    Space,
    LineBreak,
    BlankLine,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
    /// What separates it from the token before.
    pub gap: Gap,
    /// The indentation of its line.
    pub indent: u32,
}

impl Token {
    /// The keyword or punctuation that it is, or the empty string.
    pub fn symbol(&self) -> &'static str {
        if let TokenKind::Symbol(symbol) = self.kind { symbol } else { "" }
    }

    /// Whether a pass made it up, so that it has no text.
    pub fn is_inserted(&self) -> bool {
        self.span.start == self.span.end
    }

    pub fn is_identifier(&self) -> bool {
        matches!(self.kind, TokenKind::Name | TokenKind::Operator | TokenKind::Backquoted)
    }

    pub fn text<'t>(&self, source: &'t str) -> &'t str {
        &source[self.span.start as usize..self.span.end as usize]
    }
}

const KEYWORDS: &[&str] = &[
    "abstract",
    "case",
    "catch",
    "class",
    "def",
    "do",
    "else",
    "extends",
    "false",
    "final",
    "finally",
    "for",
    "if",
    "implicit",
    "import",
    "lazy",
    "match",
    "new",
    "null",
    "object",
    "override",
    "package",
    "private",
    "protected",
    "return",
    "sealed",
    "super",
    "this",
    "throw",
    "trait",
    "true",
    "try",
    "type",
    "val",
    "var",
    "while",
    "with",
    "yield",
    "_",
];
const SCALA_3_KEYWORDS: &[&str] = &["enum", "export", "given", "then"];
const RESERVED_OPERATORS: &[&str] = &["=", "=>", "<-", ":", "<:", ">:", "<%", "#", "@", "=>>", "?=>"];
const PUNCTUATION: &[&str] = &["(", ")", "[", "]", "{", "}", ",", ";", "."];

pub fn tokenize(file: FileId, text: &str, dialect: Dialect) -> Result<Vec<Token>, Located<SyntaxError>> {
    let mut lexer = Lexer { file, text, dialect, at: 0, gap: Gap::LineBreak, indent: 0, holes: 0, tokens: Vec::new() };
    lexer.start_line();
    while lexer.skip_space()? {
        lexer.token()?;
    }
    Ok(lexer.tokens)
}

pub fn is_operator_character(character: char) -> bool {
    if character.is_ascii() {
        return b"!#%&*+-/:<=>?@\\^|~".contains(&(character as u8));
    }
    matches!(character.general_category(), GeneralCategory::MathSymbol | GeneralCategory::OtherSymbol)
}

/// As for scalac, a form feed ends a line, and a carriage return alone does not.
fn ends_line(character: char) -> bool {
    character == '\n' || character == '\x0C'
}

pub fn starts_name(character: char) -> bool {
    if character.is_ascii() {
        return character.is_ascii_alphabetic() || character == '_' || character == '$';
    }
    character.general_category_group() == GeneralCategoryGroup::Letter
        || character.general_category() == GeneralCategory::LetterNumber
}

fn continues_name(character: char) -> bool {
    use GeneralCategory::{ConnectorPunctuation, DecimalNumber, NonspacingMark, SpacingMark};
    starts_name(character)
        || character.is_ascii_digit()
        || !character.is_ascii()
            && matches!(
                character.general_category(),
                DecimalNumber | NonspacingMark | SpacingMark | ConnectorPunctuation
            )
}

struct Lexer<'t> {
    file: FileId,
    text: &'t str,
    dialect: Dialect,
    /// The offset of the next byte to read.
    at: usize,
    /// The white space since the last token.
    gap: Gap,
    /// The indentation of the current line.
    indent: u32,
    /// How many holes of interpolated strings are open.
    holes: usize,
    tokens: Vec<Token>,
}

impl<'t> Lexer<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    /// Moves past `prefix` if it comes next, and tells whether it did.
    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.rest().starts_with(prefix);
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, wanted: impl Fn(char) -> bool) {
        self.at += self.rest().find(|character| !wanted(character)).unwrap_or(self.rest().len());
    }

    fn advance(&mut self) {
        self.at += self.peek().map_or(0, char::len_utf8);
    }

    fn push(&mut self, kind: TokenKind, start: usize) {
        self.tokens.push(Token {
            kind,
            span: Span::new(self.file, start, self.at),
            gap: self.gap,
            indent: self.indent,
        });
        self.gap = Gap::Space;
    }

    fn push_symbol(&mut self, symbol: &'static str) {
        self.push(TokenKind::Symbol(symbol), self.at);
    }

    fn error(&self, start: usize, problem: SyntaxError) -> Located<SyntaxError> {
        Located::new(Span::new(self.file, start, self.at), problem)
    }

    /// Measures the line that starts here. A tab moves to the next multiple of 8.
    fn start_line(&mut self) {
        let blanks = self.rest().bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
        self.indent = blanks.fold(0, |width, byte| if byte == b'\t' { width / 8 * 8 + 8 } else { width + 1 });
        let first = self.rest().chars().find(|&character| character > ' ' || ends_line(character));
        self.gap = self.gap.max(if first.is_some_and(ends_line) { Gap::BlankLine } else { Gap::LineBreak });
    }

    /// Moves past one character of white space or of a comment. A blank line counts inside a comment too.
    fn skip_character(&mut self) {
        let is_line_end = self.peek().is_some_and(ends_line);
        self.advance();
        if is_line_end {
            self.start_line();
        }
    }

    /// Moves to the next token, and tells whether there is one.
    fn skip_space(&mut self) -> Result<bool, Located<SyntaxError>> {
        loop {
            self.eat_while(|character| character == ' ');
            if self.eat("//") {
                self.eat_while(|character| character != '\n' && character != '\r');
            } else if self.rest().starts_with("/*") {
                self.block_comment()?;
            } else if self.peek().is_some_and(|character| character.is_whitespace() || character == '\u{FEFF}') {
                self.skip_character();
            } else {
                return Ok(self.at < self.text.len());
            }
        }
    }

    fn block_comment(&mut self) -> Result<(), Located<SyntaxError>> {
        let start = self.at;
        let mut depth = 0;
        loop {
            if self.eat("/*") {
                depth += 1;
            } else if self.eat("*/") {
                depth -= 1;
                if depth == 0 {
                    return Ok(());
                }
            } else if self.at == self.text.len() {
                return Err(Located::new(Span::new(self.file, start, start + 2), SyntaxError::UnclosedComment));
            } else {
                self.skip_character();
            }
        }
    }

    fn token(&mut self) -> Result<(), Located<SyntaxError>> {
        let start = self.at;
        let mut characters = self.rest().chars();
        let (first, second) = (characters.next().unwrap_or(' '), characters.next().unwrap_or(' '));
        let kind = if first.is_ascii_digit() || first == '.' && second.is_ascii_digit() {
            self.number()?
        } else if starts_name(first) {
            let kind = self.name();
            if kind == TokenKind::Name && self.peek() == Some('"') {
                return self.interpolation(start);
            }
            kind
        } else if first == '"' {
            let quote = self.opening_quote();
            self.string_part(start, quote, false)?;
            self.eat(quote);
            TokenKind::String
        } else if first == '\'' {
            self.character()?
        } else if self.eat("`") {
            self.eat_while(|character| character != '`' && character != '\n');
            if self.at == start + 1 || !self.eat("`") {
                return Err(self.error(start, SyntaxError::BadBackquotedName));
            }
            TokenKind::Backquoted
        } else if first == '<' && self.starts_xml(second) {
            self.advance();
            return Err(self.error(start, SyntaxError::Unsupported(Unsupported::Xml)));
        } else if is_operator_character(first) {
            self.operator_characters();
            match &self.text[start..self.at] {
                "⇒" => TokenKind::Symbol("=>"),
                "←" => TokenKind::Symbol("<-"),
                "???" => TokenKind::Name,
                text => find_symbol(RESERVED_OPERATORS, text).unwrap_or(TokenKind::Operator),
            }
        } else {
            self.advance();
            let unexpected = || self.error(start, SyntaxError::UnexpectedCharacter(first));
            find_symbol(PUNCTUATION, &self.text[start..self.at]).ok_or_else(unexpected)?
        };
        self.push(kind, start);
        Ok(())
    }

    /// Whether the `<` that comes next, with `second` after it, opens a tag.
    fn starts_xml(&self, second: char) -> bool {
        self.text[..self.at].ends_with([' ', '\t', '\n', '{', '(', '>'])
            && (second.is_alphabetic() || matches!(second, '_' | '!' | '?'))
    }

    fn operator_characters(&mut self) {
        while self.peek().is_some_and(is_operator_character)
            && !self.rest().starts_with("//")
            && !self.rest().starts_with("/*")
        {
            self.advance();
        }
    }

    fn name(&mut self) -> TokenKind {
        let start = self.at;
        self.eat_while(continues_name);
        if self.at > start + 1 && self.text[..self.at].ends_with('_') {
            self.operator_characters();
        }
        let text = &self.text[start..self.at];
        // Old code may have members named `then` or `enum`. `import a.given` is the one keyword that follows a dot.
        let selected = self.tokens.last().is_some_and(|token| token.symbol() == ".") && text != "given";
        let newer = if self.dialect == Dialect::Scala3 && !selected { SCALA_3_KEYWORDS } else { &[] };
        find_symbol(KEYWORDS, text).or_else(|| find_symbol(newer, text)).unwrap_or(TokenKind::Name)
    }

    fn number(&mut self) -> Result<TokenKind, Located<SyntaxError>> {
        let start = self.at;
        let digits = |character: char| character.is_ascii_digit() || character == '_';
        let digit_after = |text: &str, prefixes: &[&str]| {
            let mut rests = prefixes.iter().filter_map(|prefix| text.strip_prefix(prefix));
            rests.find(|rest| rest.starts_with(|next: char| next.is_ascii_digit())).map(|rest| text.len() - rest.len())
        };
        self.eat_while(digits);
        for prefixes in [&["."][..], &["e", "E", "e+", "E+", "e-", "E-"]] {
            if let Some(length) = digit_after(self.rest(), prefixes) {
                self.at += length;
                self.eat_while(digits);
            }
        }
        self.eat_while(|character| character.is_ascii_alphanumeric() || character == '_');
        if self.at - start > limits::NUMBER_DIGITS {
            return Err(self.error(start, SyntaxError::NumberTooLong));
        }
        Ok(TokenKind::Number)
    }

    fn character(&mut self) -> Result<TokenKind, Located<SyntaxError>> {
        let start = self.at;
        self.advance();
        let is_quote = match self.peek() {
            Some('{' | '[') => !self.rest()[1..].starts_with('\''),
            Some(first) if starts_name(first) => !self.rest().trim_start_matches(continues_name).starts_with('\''),
            _ => false,
        };
        if is_quote {
            return Err(self.error(start, SyntaxError::Unsupported(Unsupported::Quote)));
        }
        let escaped = self.eat("\\");
        self.advance();
        if escaped {
            self.eat_while(|character| character.is_ascii_alphanumeric());
        }
        if self.eat("'") { Ok(TokenKind::Character) } else { Err(self.error(start, SyntaxError::UnclosedCharacter)) }
    }

    fn opening_quote(&mut self) -> &'static str {
        let quote = if self.rest().starts_with("\"\"\"") { "\"\"\"" } else { "\"" };
        self.eat(quote);
        quote
    }

    /// Moves to the closing quote or, in an interpolated string, to the next hole.
    fn string_part(&mut self, start: usize, quote: &str, interpolated: bool) -> Result<(), Located<SyntaxError>> {
        let one_line = quote.len() == 1;
        loop {
            if interpolated && (self.eat("$$") || self.eat("$\"")) {
                continue;
            }
            match self.peek() {
                Some('"') if self.rest().starts_with(quote) && (one_line || !self.rest().starts_with("\"\"\"\"")) => {
                    return Ok(());
                }
                Some('$') if interpolated => return Ok(()),
                Some('\\') if one_line && self.rest()[1..].starts_with(['"', '\\']) => self.at += 1,
                Some('\\') if !one_line && !interpolated && self.dialect == Dialect::Scala2 => {
                    if self.rest()[1..].starts_with('u') {
                        return Err(self.error(start, SyntaxError::Unsupported(Unsupported::RawUnicodeEscape)));
                    }
                }
                Some(character) if !(one_line && character == '\n') => {}
                _ => return Err(self.error(start, SyntaxError::UnclosedString)),
            }
            self.advance();
        }
    }

    fn interpolation(&mut self, start: usize) -> Result<(), Located<SyntaxError>> {
        self.push(TokenKind::Interpolator, start);
        let quote = self.opening_quote();
        self.push_symbol("(");
        loop {
            let part = self.at;
            self.string_part(start, quote, true)?;
            self.push(TokenKind::StringPart, part);
            if self.eat(quote) {
                self.push_symbol(")");
                return Ok(());
            }
            self.advance();
            self.push_symbol(",");
            self.hole(start)?;
            self.push_symbol(",");
        }
    }

    /// Reads the name or the block after a `$`. `string` is where the interpolated string starts.
    fn hole(&mut self, string: usize) -> Result<(), Located<SyntaxError>> {
        let start = self.at;
        if self.peek().is_some_and(starts_name) {
            self.eat_while(|character| continues_name(character) && character != '$');
            self.push(find_symbol(&["this"], &self.text[start..self.at]).unwrap_or(TokenKind::Name), start);
            return Ok(());
        }
        if self.peek() != Some('{') {
            return Err(self.error(start - 1, SyntaxError::BadInterpolation));
        }
        self.holes += 1;
        if self.holes > limits::NESTING {
            return Err(self.error(start, SyntaxError::NestedTooDeeply));
        }
        let mut depth = 0;
        while self.skip_space()? {
            self.token()?;
            match self.tokens.last().map_or("", Token::symbol) {
                "{" => depth += 1,
                "}" => depth -= 1,
                _ => {}
            }
            if depth == 0 {
                self.holes -= 1;
                return Ok(());
            }
        }
        Err(self.error(string, SyntaxError::UnclosedString))
    }
}

fn find_symbol(symbols: &[&'static str], text: &str) -> Option<TokenKind> {
    symbols.iter().find(|&&symbol| symbol == text).map(|symbol| TokenKind::Symbol(symbol))
}
