//! The state of the parser, and the small steps from which the grammar is written.
//!
//! The parser works by recursive descent, and resolves names as it goes: it turns each identifier straight into a
//! variable, a data type or a constructor. The grammar itself is in the `parse_…` modules.

use ferritic_source::{FileId, Located, Span};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::error::{ExpectedSyntax, ParseError, ParseResult};
use super::lexer::{Identifier, Token, tokens};
use crate::stack;
use crate::syntax::{DataDef, DataId, Program, Type, Var};

/// Later stages recurse over a term, so there has to be some bound on its depth.
const MAX_NESTING: usize = 100_000;

/// Reads a core program. It is not yet checked.
pub fn parse(file: FileId, text: &str) -> ParseResult<Program> {
    let parser = Parser { tokens: tokens(file, text)?, ..Parser::default() };
    parser.program()
}

#[derive(Default)]
pub(super) struct Parser<'t> {
    pub tokens: Vec<(Token<'t>, Span)>,
    /// The position of the next token.
    pub at: usize,
    /// How deep the tree is at this point.
    nesting: usize,
    /// For each identifier, the local variables in scope that it names. The last one shadows the others.
    locals: FxHashMap<Identifier<'t>, Vec<Var>>,
    /// The identifiers of the local variables in scope, in the order in which they were bound.
    bound: Vec<Identifier<'t>>,
    /// The top-level functions that have been mentioned or defined so far.
    pub globals: IndexMap<Identifier<'t>, Global>,
    /// All the data types and constructors of the text. These are found before parsing begins.
    pub data_names: FxHashMap<Identifier<'t>, DataId>,
    pub constructors: FxHashMap<Identifier<'t>, (DataId, usize)>,
    /// The data types that have been read so far.
    pub data: Vec<DataDef>,
    /// While `Rec(α => …)` is being read, its `α` and the type that this stands for.
    pub recursion_variable: Option<(Identifier<'t>, Type)>,
}

/// A top-level function, which may be mentioned before it is defined.
pub(super) struct Global {
    pub var: Var,
    pub first_mention: Span,
    pub is_defined: bool,
}

/// Reading tokens.
impl<'t> Parser<'t> {
    pub fn peek(&self, ahead: usize) -> &Token<'t> {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)].0
    }

    pub fn advance(&mut self) {
        self.at += 1;
    }

    /// The span of the next token.
    pub fn here(&self) -> Span {
        self.tokens[self.at].1
    }

    /// The span from a token to the last one read.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].1)
    }

    /// Whether the next token is this keyword or symbol.
    pub fn sees(&self, fixed: &str) -> bool {
        *self.peek(0) == Token::Fixed(fixed)
    }

    /// Reads the next token if it is this keyword or symbol, and says whether it was.
    pub fn accept(&mut self, fixed: &str) -> bool {
        let is_next = self.sees(fixed);
        if is_next {
            self.advance();
        }
        is_next
    }

    pub fn expect(&mut self, fixed: &'static str) -> ParseResult<()> {
        if self.accept(fixed) { Ok(()) } else { self.expected(ExpectedSyntax::Token(fixed)) }
    }

    /// Fails at the next token.
    pub fn expected<T>(&self, syntax: ExpectedSyntax) -> ParseResult<T> {
        Err(Located::new(self.here(), ParseError::Expected(syntax)))
    }

    /// Reads a keyword or a symbol, and then an item.
    pub fn after<T>(&mut self, fixed: &'static str, item: impl FnOnce(&mut Self) -> ParseResult<T>) -> ParseResult<T> {
        self.expect(fixed)?;
        item(self)
    }

    pub fn between<T>(
        &mut self,
        open: &'static str,
        close: &'static str,
        item: impl FnOnce(&mut Self) -> ParseResult<T>,
    ) -> ParseResult<T> {
        let item = self.after(open, item)?;
        self.expect(close)?;
        Ok(item)
    }

    /// Reads items with commas between them, and perhaps one after the last.
    pub fn list<T>(
        &mut self,
        open: &'static str,
        close: &'static str,
        mut item: impl FnMut(&mut Self) -> ParseResult<T>,
    ) -> ParseResult<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.sees(close) {
            items.push(item(self)?);
            if !self.accept(",") {
                break;
            }
        }
        self.expect(close)?;
        Ok(items)
    }

    /// Whether the list that was just read ended with a comma. `(x,)` is a tuple, and `(x)` is not.
    pub fn had_trailing_comma(&self) -> bool {
        self.tokens[self.at - 2].0 == Token::Fixed(",")
    }

    pub fn identifier(&mut self) -> ParseResult<Identifier<'t>> {
        let Token::Name(identifier) = *self.peek(0) else { return self.expected(ExpectedSyntax::Name) };
        self.advance();
        Ok(identifier)
    }
}

/// Binding names, and looking them up.
impl<'t> Parser<'t> {
    /// Reads something one level deeper. What it binds goes out of scope at its end.
    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> ParseResult<T>) -> ParseResult<T> {
        let outer_bindings = self.bound.len();
        let outer_nesting = self.nesting;
        self.count_level()?;
        let result = stack::with_room(|| inside(self));
        for identifier in self.bound.drain(outer_bindings..) {
            self.locals.entry(identifier).or_default().pop();
        }
        self.nesting = outer_nesting;
        result
    }

    /// Counts one more level of the tree, until the enclosing [`Parser::scoped`] ends. A loop that reads `a + b + c`
    /// calls this, because it makes the tree deeper without recursing.
    pub fn count_level(&mut self) -> ParseResult<()> {
        self.nesting += 1;
        if self.nesting > MAX_NESTING {
            return Err(Located::new(self.here(), ParseError::TooDeep { limit: MAX_NESTING }));
        }
        Ok(())
    }

    /// Brings a new variable into scope.
    pub fn bind(&mut self, identifier: Identifier<'t>) -> Var {
        let var = Var::written(identifier.name);
        self.bind_to(identifier, var);
        var
    }

    pub fn bind_to(&mut self, identifier: Identifier<'t>, var: Var) {
        self.locals.entry(identifier).or_default().push(var);
        self.bound.push(identifier);
    }

    /// Reads an identifier, and binds it.
    pub fn binder(&mut self) -> ParseResult<Var> {
        let identifier = self.identifier()?;
        Ok(self.bind(identifier))
    }

    /// Reads and binds `[X, Y]`, if it is there.
    pub fn type_binders(&mut self) -> ParseResult<Vec<Var>> {
        if self.sees("[") { self.list("[", "]", Self::binder) } else { Ok(Vec::new()) }
    }

    /// As [`Parser::type_binders`], for an abstraction. One over no types could not be printed.
    pub fn some_type_binders(&mut self) -> ParseResult<Vec<Var>> {
        if *self.peek(1) == Token::Fixed("]") {
            self.advance();
            return self.expected(ExpectedSyntax::Name);
        }
        self.type_binders()
    }

    pub fn local(&self, identifier: Identifier) -> Option<Var> {
        self.locals.get(&identifier)?.last().copied()
    }

    /// The top-level function of this name. If the text never defines it, that is reported at its end.
    pub fn global(&mut self, identifier: Identifier<'t>, mention: Span) -> &mut Global {
        let undefined = || Global { var: Var::written(identifier.name), first_mention: mention, is_defined: false };
        self.globals.entry(identifier).or_insert_with(undefined)
    }

    /// Reads the name of a constructor, and gives its data type and its position there.
    pub fn constructor(&mut self) -> ParseResult<(DataId, usize)> {
        let site = self.here();
        let identifier = self.identifier()?;
        match self.constructors.get(&identifier) {
            Some(constructor) => Ok(*constructor),
            None => Err(Located::new(site, ParseError::UnknownConstructor(identifier.name.into()))),
        }
    }
}
