//! Makes line ends and indentation explicit, as semicolons and braces, by Scala's rules.
//!
//! The grammar's own reading of layout is wrong in places, with no error to show for it. After this pass the
//! meaning of the tokens does not depend on white space. Soft keywords are also told from names here.

use ferritic_source::Span;

use super::Dialect;
use super::lexer::{Gap, Token, TokenKind};

pub fn make_explicit(source: &str, tokens: &[Token], closers: &[usize], dialect: Dialect) -> Vec<Token> {
    let mut layout = Layout {
        source,
        tokens,
        closers,
        indentation: dialect == Dialect::Scala3,
        at: 0,
        last: Last::Opener,
        regions: vec![Region::new(Enclosure::Braces, Some(0))],
        output: Vec::with_capacity(tokens.len() + tokens.len() / 4),
    };
    while layout.at < tokens.len() {
        layout.step();
        layout.at += 1;
    }
    layout.close_indented_while(|_| true);
    layout.output
}

/// What the previous token allows at the end of a line.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Last {
    /// The statement must go on.
    Opener,
    /// The statement must go on, and may do so in an indented block.
    BlockOpener,
    Operand,
    /// An infix operator if an operand follows, and otherwise a postfix one.
    Operator,
    /// `return`, which an operand may follow on its line.
    Return,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Enclosure {
    Braces,
    Parentheses,
    Indented,
}

/// The part of a definition before its `=` or its body.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Header {
    #[default]
    None,
    Annotations,
    Value,
    Template,
    Given,
    Extension,
    Import,
}

#[derive(Default)]
struct Statement {
    length: usize,
    header: Header,
    /// Between `case` and `=>`.
    in_pattern: bool,
    in_enumerators: bool,
    /// Conditionals that may still take an `else`.
    open_ifs: usize,
    /// Has a `while`, `for` or `try` that a later keyword may continue.
    has_control: bool,
    /// Starts with `do`, so its `while` ends it.
    is_do_loop: bool,
}

impl Statement {
    /// The enumerators of a `for` with no brackets run on over the ends of lines.
    fn restart(&mut self) {
        *self =
            Statement { in_enumerators: self.in_enumerators, has_control: self.in_enumerators, ..Statement::default() };
    }
}

struct Region {
    enclosure: Enclosure,
    width: Option<u32>,
    /// What its closing bracket counts as.
    closes_as: Last,
    /// `case` may start a line in it.
    holds_cases: bool,
    /// The cases of a `match`, which may stand as far left as the `match` itself.
    only_cases: bool,
    holds_enumerators: bool,
    /// Inside a parameter list or an import.
    inherited_header: Header,
    statement: Statement,
}

impl Region {
    fn new(enclosure: Enclosure, width: Option<u32>) -> Region {
        Region {
            enclosure,
            width,
            closes_as: Last::Operand,
            holds_cases: false,
            only_cases: false,
            holds_enumerators: false,
            inherited_header: Header::None,
            statement: Statement::default(),
        }
    }
}

const SOFT_MODIFIERS: &[&str] = &["inline", "opaque", "open", "transparent", "infix"];
const DEFINITION_STARTS: &[&str] = &[
    "abstract",
    "case",
    "class",
    "def",
    "enum",
    "export",
    "final",
    "given",
    "implicit",
    "import",
    "lazy",
    "object",
    "override",
    "package",
    "private",
    "protected",
    "sealed",
    "trait",
    "type",
    "val",
    "var",
    "@",
];
const EXPRESSION_STARTS: &[&str] = &[
    "", "(", "{", "_", "new", "this", "super", "true", "false", "null", "if", "while", "for", "try", "throw", "return",
];
const BLOCK_OPENERS: &[&str] = &[
    "=", "=>", "?=>", "<-", "catch", "do", "else", "finally", "for", "if", "match", "then", "throw", "try", "while",
    "yield",
];

struct Layout<'t> {
    source: &'t str,
    tokens: &'t [Token],
    closers: &'t [usize],
    indentation: bool,
    at: usize,
    last: Last,
    regions: Vec<Region>,
    output: Vec<Token>,
}

impl Layout<'_> {
    fn region(&mut self) -> &mut Region {
        self.regions.last_mut().expect("the file's region is never closed")
    }

    fn header(&mut self) -> Header {
        let region = self.region();
        if region.statement.header == Header::None { region.inherited_header } else { region.statement.header }
    }

    fn symbol(&self, at: usize) -> &'static str {
        self.tokens.get(at).map_or("<end>", Token::symbol)
    }

    fn word(&self, at: usize) -> &str {
        self.tokens.get(at).filter(|token| token.kind == TokenKind::Name).map_or("", |token| token.text(self.source))
    }

    fn starts_line(&self, at: usize) -> bool {
        self.tokens.get(at).is_none_or(|token| token.gap > Gap::Space)
    }

    fn last_symbol(&self) -> &'static str {
        self.output.last().map_or("", Token::symbol)
    }

    /// The indentation of the innermost region that has one, leaving out the last `skip` regions.
    fn width(&self, skip: usize) -> u32 {
        self.regions.iter().rev().skip(skip).find_map(|region| region.width).unwrap_or(0)
    }

    fn insert(&mut self, symbol: &'static str) {
        let neighbour = match self.output.last() {
            Some(last) if symbol != "{" => Token { span: Span { start: last.span.end, ..last.span }, ..*last },
            _ => {
                let next = self.tokens[self.at];
                Token { span: Span { end: next.span.start, ..next.span }, ..next }
            }
        };
        self.output.push(Token { kind: TokenKind::Symbol(symbol), ..neighbour });
    }

    fn close_indented_while(&mut self, should_close: impl Fn(&Region) -> bool) {
        while self.regions.last().is_some_and(|region| region.enclosure == Enclosure::Indented && should_close(region))
        {
            self.close_indented();
        }
    }

    fn close_indented(&mut self) {
        self.insert("}");
        self.last = self.regions.pop().map_or(Last::Operand, |region| region.closes_as);
    }

    /// Starts the region whose first token is at `first`.
    fn open(&mut self, enclosure: Enclosure, width: Option<u32>, first: usize) {
        let mut region = Region::new(enclosure, width);
        let header = self.header();
        region.holds_enumerators = self.last_symbol() == "for";
        region.only_cases = matches!(self.last_symbol(), "match" | "catch") && self.symbol(first) == "case";
        region.holds_cases = self.starts_case(first) || header == Header::Template || region.holds_enumerators;
        if enclosure == Enclosure::Parentheses || header == Header::Import {
            region.inherited_header = header;
        }
        self.regions.push(region);
        self.last = Last::Opener;
    }

    fn open_indented(&mut self, first: usize, width: u32) {
        self.open(Enclosure::Indented, Some(width), first);
        self.insert("{");
    }

    fn starts_case(&self, at: usize) -> bool {
        self.symbol(at) == "case" && !matches!(self.symbol(at + 1), "class" | "object")
    }

    fn step(&mut self) {
        let mut token = self.tokens[self.at];
        if token.gap > Gap::Space && self.at > 0 {
            self.new_line(token);
        }
        if self.is_end_marker() {
            self.at += 1;
            self.last = Last::Operand;
            return;
        }
        if self.is_inline_control() {
            return;
        }
        if let Some(keyword) = self.soft_keyword() {
            token.kind = TokenKind::Symbol(keyword);
        }
        if token.symbol() == ";" && self.last_symbol() == ";" {
            return;
        }
        // Where an operand is due, a sign is part of the number after it, so `-1.abs` is 1.
        let is_sign = self.last != Last::Operand && self.last_symbol() != "." && token.text(self.source) == "-";
        if let Some(digits) = self
            .tokens
            .get(self.at + 1)
            .filter(|next| is_sign && next.kind == TokenKind::Number && next.gap == Gap::Space)
        {
            token = Token { kind: TokenKind::Number, span: token.span.to(digits.span), ..token };
            self.at += 1;
        }
        self.close_before(token.symbol());
        if token.symbol() == ":" && self.colon_opens_block() {
            return;
        }
        self.region().statement.length += 1;
        self.note(token);
        self.output.push(token);
    }

    fn new_line(&mut self, token: Token) {
        let starts_region = matches!(self.last_symbol(), "(" | "[" | "{");
        let outer = self.width(0);
        let region = self.region();
        let own = starts_region || region.enclosure == Enclosure::Braces && region.statement.length == 0;
        let first_in_braces = region.width.is_none() && region.enclosure == Enclosure::Braces;
        let width = *region.width.get_or_insert(if own || first_in_braces { token.indent } else { outer });
        if matches!(self.last, Last::BlockOpener | Last::Return) && self.indentation {
            let aligned_cases = matches!(self.last_symbol(), "match" | "catch") && token.symbol() == "case";
            let next_case = self.starts_case(self.at) && self.last_symbol() == "=>" && self.region().holds_cases;
            let empty = next_case || !self.can_start_statement();
            if !empty && (token.indent > width || aligned_cases) {
                return self.open_indented(self.at, token.indent);
            }
        }
        let dangling = self.last == Last::Operator
            && self.output.last().is_some_and(|last| last.kind == TokenKind::Operator)
            && EXPRESSION_STARTS.contains(&token.symbol());
        let must_go_on = matches!(self.last, Last::Opener | Last::BlockOpener) && self.last_symbol() != ";";
        if dangling || must_go_on && self.last_symbol() != "=>" {
            return;
        }
        let leading_operator = self.is_leading_operator();
        while self.region().enclosure == Enclosure::Indented {
            let (width, outer) = (self.width(0), self.width(1));
            let ends =
                token.indent < width || token.indent == width && self.region().only_cases && token.symbol() != "case";
            let mut around =
                self.regions.iter().rev().map(|region| (region.enclosure, region.statement.open_ifs)).skip(1);
            let outer_if = around
                .find(|&(enclosure, open_ifs)| open_ifs > 0 || enclosure != Enclosure::Indented)
                .is_some_and(|(_, open_ifs)| open_ifs > 0);
            // An `else` that stands too far left still belongs to the only `if` that lacks one.
            if !ends || leading_operator && outer < token.indent || token.symbol() == "else" && !outer_if {
                break;
            }
            self.close_indented();
        }
        if !leading_operator && !self.is_end_marker() && self.ends_statement(token) {
            self.insert(";");
            self.region().statement.restart();
            self.last = Last::Opener;
        }
    }

    fn can_start_statement(&self) -> bool {
        let symbol = self.symbol(self.at);
        EXPRESSION_STARTS.contains(&symbol) || DEFINITION_STARTS.contains(&symbol)
    }

    fn ends_statement(&mut self, next: Token) -> bool {
        let adjacent = next.gap == Gap::LineBreak;
        let opens = matches!(next.symbol(), "(" | "{");
        let continues_call = if self.indentation {
            opens && next.indent > self.width(0)
        } else {
            next.symbol() == "{" && self.region().statement.header == Header::None
        };
        let is_definition = self.soft_keyword().is_some();
        let takes_operand = EXPRESSION_STARTS.contains(&next.symbol()) && !is_definition;
        let starts_loop = next.symbol() == "do" && !self.region().statement.has_control;
        let (last, can_start) = (self.last, self.can_start_statement() || starts_loop);
        let region = self.region();
        let header = region.statement.header;
        let continues = region.enclosure == Enclosure::Parentheses
            || matches!(last, Last::Opener | Last::BlockOpener)
            || header == Header::Annotations
            || region.statement.is_do_loop && !region.statement.has_control
            || region.statement.in_pattern && next.symbol() == "if"
            || adjacent && opens && matches!(header, Header::Value | Header::Template | Header::Given)
            || next.symbol() == "{" && header == Header::Template
            || adjacent && continues_call
            || adjacent && last == Last::Operator && takes_operand;
        can_start && !continues
    }

    fn is_leading_operator(&self) -> bool {
        let token = self.tokens[self.at];
        let Some(next) = self.tokens.get(self.at + 1) else { return false };
        let operand = EXPRESSION_STARTS.contains(&next.symbol())
            && (next.kind != TokenKind::Operator || self.is_prefix_operator(self.at + 1));
        self.indentation
            && matches!(token.kind, TokenKind::Operator | TokenKind::Backquoted)
            && token.gap == Gap::LineBreak
            && next.span.start > token.span.end
            && operand
            && (next.gap == Gap::Space || next.gap == Gap::LineBreak && next.indent >= token.indent)
    }

    fn is_prefix_operator(&self, at: usize) -> bool {
        matches!(self.tokens[at].text(self.source), "+" | "-" | "!" | "~") && !self.starts_line(at + 1)
    }

    fn is_end_marker(&self) -> bool {
        let closes = matches!(
            self.symbol(self.at + 1),
            "" | "if" | "while" | "for" | "match" | "try" | "new" | "this" | "val" | "given"
        );
        self.indentation
            && self.word(self.at) == "end"
            && closes
            && self.starts_line(self.at)
            && !self.starts_line(self.at + 1)
            && self.starts_line(self.at + 2)
            && !(self.tokens[self.at + 1].kind == TokenKind::Operator && self.last == Last::Opener)
    }

    /// The `inline` of `inline if` and `inline x match`, which changes no value.
    fn is_inline_control(&self) -> bool {
        let is_name = matches!(self.last_symbol(), "." | "@" | "def" | "val" | "var") || self.last == Last::Operand;
        if self.word(self.at) != "inline" || is_name || self.starts_line(self.at + 1) {
            return false;
        }
        let mut end = self.at + 1;
        while matches!(self.symbol(end), "" | "." | "(" | "[" | "this") && !self.starts_line(end) {
            end = self.closers[end] + 1;
        }
        self.symbol(self.at + 1) == "if" || self.symbol(end) == "match" && end > self.at + 1
    }

    fn soft_keyword(&mut self) -> Option<&'static str> {
        let header = self.header();
        let (word, next) = (self.word(self.at), self.symbol(self.at + 1));
        if word.is_empty() || matches!(self.last_symbol(), "." | "@" | "def" | "val" | "var") {
            return None;
        }
        if let Some(&modifier) = SOFT_MODIFIERS.iter().find(|&&modifier| modifier == word) {
            let modifies = DEFINITION_STARTS.contains(&next) && next != "case" && next != "@"
                || SOFT_MODIFIERS.contains(&self.word(self.at + 1))
                || word == "inline" && next.is_empty() && self.symbol(self.at + 2) == ":";
            return (modifies && !self.starts_line(self.at + 1)).then_some(modifier);
        }
        let starts_statement = self.starts_line(self.at) || matches!(self.last_symbol(), ";" | "{");
        match word {
            "using" if self.last_symbol() == "(" && !matches!(next, ":" | "," | ")" | "." | "=" | "=>") => {
                Some("using")
            }
            "extension" if self.indentation && starts_statement && matches!(next, "(" | "[") => Some("extension"),
            "as" if header == Header::Import => Some("as"),
            "as" if header != Header::None
                && self.last == Last::Operand
                && matches!(self.symbol(self.at + 2), "]" | "," | ":" | "}") =>
            {
                Some("as")
            }
            "derives" if header == Header::Template && self.last == Last::Operand => Some("derives"),
            _ => None,
        }
    }

    /// Closes the indented blocks that cannot contain this token.
    fn close_before(&mut self, symbol: &str) {
        match symbol {
            ")" | "]" | "}" => self.close_indented_while(|_| true),
            "," => {
                let bracket = self.regions.iter().rev().find(|region| region.enclosure != Enclosure::Indented);
                if bracket.is_some_and(|region| region.enclosure == Enclosure::Parentheses) {
                    self.close_indented_while(|region| region.statement.header == Header::None);
                }
            }
            "else" | "then" if self.last_symbol() != ";" => {
                self.close_indented_while(|region| region.statement.open_ifs == 0)
            }
            "do" | "yield" | "catch" | "finally" if self.last == Last::Operand => {
                self.close_indented_while(|region| !region.statement.has_control);
            }
            "case" if self.starts_case(self.at) && self.last_symbol() != "catch" => {
                self.close_indented_while(|region| !region.holds_cases);
            }
            _ => {}
        }
    }

    /// Handles the colon of `object A:`, `f:` and `f: x =>` before an indented block.
    fn colon_opens_block(&mut self) -> bool {
        let header = self.header();
        let first = self.at + 1;
        let Some(&after) = self.tokens.get(first).filter(|_| self.indentation && header != Header::Value) else {
            return false;
        };
        let region = self.region();
        if region.statement.in_pattern || region.inherited_header != Header::None {
            return false;
        }
        let may_name_a_parameter = region.statement.length == 1 && region.enclosure != Enclosure::Indented;
        let body = if after.gap > Gap::Space {
            first
        } else {
            let arrow = self.closers[first] + 1;
            let parameters = after.is_identifier() || matches!(after.symbol(), "(" | "_");
            let lambda = parameters && self.symbol(arrow) == "=>" && self.starts_line(arrow + 1);
            if !lambda || header != Header::None || may_name_a_parameter {
                return false;
            }
            arrow + 1
        };
        let line = self.tokens[self.at].indent.min(self.width(0));
        let Some(width) = self.tokens.get(body).map(|token| token.indent).filter(|&width| width > line) else {
            return header == Header::Template && self.word(body) == "end";
        };
        if header == Header::Given {
            self.insert("with");
        }
        self.at = first;
        self.open_indented(body, width);
        self.at = first - 1;
        true
    }

    /// Updates the state for a token that is about to be output.
    fn note(&mut self, token: Token) {
        let symbol = token.symbol();
        let (last, previous, header) = (self.last, self.last_symbol(), self.header());
        let else_follows = self.symbol(self.at + 1) == "else";
        match symbol {
            "(" | "[" | "{" => return self.open_bracket(symbol),
            ")" | "]" | "}" => {
                self.last = self.regions.pop().map_or(Last::Operand, |region| region.closes_as);
                return;
            }
            _ => {}
        }
        let region = self.region();
        let in_enumerators = region.holds_enumerators || region.statement.in_enumerators;
        let statement = &mut region.statement;
        let is_guard = statement.in_pattern || in_enumerators && (last == Last::Operand || statement.length == 1);
        match symbol {
            ";" if else_follows => {}
            ";" => statement.restart(),
            "@" if statement.length == 1 && header == Header::None => statement.header = Header::Annotations,
            "def" | "val" | "var" => statement.header = Header::Value,
            "type" if previous != "." => statement.header = Header::Value,
            "class" | "object" | "trait" | "enum" | "package" => {
                (statement.header, statement.in_pattern) = (Header::Template, false);
            }
            "given" if header != Header::Import => statement.header = Header::Given,
            "extension" => statement.header = Header::Extension,
            "import" | "export" => statement.header = Header::Import,
            "=" => (statement.header, region.inherited_header) = (Header::None, Header::None),
            "case" => *statement = Statement { in_pattern: true, length: 1, ..Statement::default() },
            "=>" | "<-" => statement.in_pattern = false,
            "if" if !is_guard => statement.open_ifs += 1,
            "else" => statement.open_ifs = statement.open_ifs.saturating_sub(1),
            "for" => (statement.has_control, statement.in_enumerators) = (true, true),
            "while" | "try" => statement.has_control = true,
            "do" if statement.length == 1 && !statement.has_control => statement.is_do_loop = true,
            "do" | "yield" => statement.in_enumerators = false,
            _ => {}
        }
        self.last = match symbol {
            "if" if is_guard => Last::Opener,
            "with" if header == Header::Given => Last::BlockOpener,
            "=>" if header != Header::None => Last::Opener,
            "_" | "this" | "super" | "true" | "false" | "null" => Last::Operand,
            "return" => Last::Return,
            "type" | "given" if previous == "." => Last::Operand,
            "" if !token.is_identifier() || previous == "." || header == Header::Import => Last::Operand,
            "" if matches!(last, Last::Operand) && header == Header::None => Last::Operator,
            "" if self.is_prefix_operator(self.at) => Last::Opener,
            "" => Last::Operand,
            _ if BLOCK_OPENERS.contains(&symbol) => Last::BlockOpener,
            _ => Last::Opener,
        };
    }

    fn open_bracket(&mut self, symbol: &str) {
        let after = self.closers[self.at] + 1;
        let is_head = match self.last_symbol() {
            "if" if symbol == "(" && self.last == Last::BlockOpener => !self.condition_goes_on(after, "then"),
            "while" if symbol == "(" => !self.region().statement.is_do_loop && !self.condition_goes_on(after, "do"),
            "for" => !matches!(self.symbol(after), "<-" | ":"),
            _ => self.region().statement.header == Header::Extension && symbol == "(" && self.symbol(after) != "(",
        };
        if is_head {
            self.region().statement.in_enumerators = false;
        }
        let enclosure = if symbol == "{" { Enclosure::Braces } else { Enclosure::Parentheses };
        self.open(enclosure, None, self.at + 1);
        if is_head {
            self.region().closes_as = Last::BlockOpener;
        }
    }

    /// Whether the parentheses that end before `at` are only the start of a condition that runs up to `keyword`.
    fn condition_goes_on(&self, mut at: usize, keyword: &str) -> bool {
        while let Some(token) = self.tokens.get(at).filter(|_| self.indentation) {
            if token.symbol() == keyword {
                return true;
            }
            let continued = token.kind == TokenKind::Operator || self.tokens[at - 1].kind == TokenKind::Operator;
            let in_expression = matches!(token.symbol(), "" | "." | "(" | "[" | "{" | "_" | "this" | "true" | "false");
            if !in_expression || token.gap > Gap::Space && !continued {
                break;
            }
            at = self.closers[at] + 1;
        }
        false
    }
}
