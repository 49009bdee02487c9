//! The state of the parser: its place in the tokens, and the names in scope.

use ferritic_source::{Diagnostic, FileId, Span};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::lexer::{Token, tokens};
use crate::syntax::{DataDef, DataId, Program, Var};

const MAX_NESTING: usize = 100_000;

pub(super) type Parsed<T> = Result<T, Diagnostic>;

/// A name with its tag.
pub(super) type Key<'t> = (&'t str, &'t str);

pub(super) struct Parser<'t> {
    pub tokens: Vec<(Token<'t>, Span)>,
    pub at: usize,
    nesting: usize,
    locals: FxHashMap<Key<'t>, Vec<Var>>,
    entered: Vec<Key<'t>>,
    /// Top-level functions, with where each was first mentioned until it is defined.
    pub globals: IndexMap<Key<'t>, (Var, Option<Span>)>,
    pub data_names: FxHashMap<Key<'t>, DataId>,
    pub constructors: FxHashMap<Key<'t>, (DataId, usize)>,
    pub data: Vec<DataDef>,
    /// The `α` of the `Rec` being read, and the type that it stands for.
    pub recursion: Option<(Key<'t>, crate::syntax::Type)>,
}

pub fn parse(file: FileId, text: &str) -> Result<Program, Diagnostic> {
    let mut parser = Parser {
        tokens: tokens(file, text)?,
        at: 0,
        nesting: 0,
        locals: FxHashMap::default(),
        entered: Vec::new(),
        globals: IndexMap::new(),
        data_names: FxHashMap::default(),
        constructors: FxHashMap::default(),
        data: Vec::new(),
        recursion: None,
    };
    parser.program()
}

impl<'t> Parser<'t> {
    pub fn peek(&self, ahead: usize) -> &Token<'t> {
        &self.tokens[(self.at + ahead).min(self.tokens.len() - 1)].0
    }

    pub fn here(&self) -> Span {
        self.tokens[self.at].1
    }

    /// From a token to the last one read.
    pub fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.at.saturating_sub(1)].1)
    }

    pub fn sees(&self, fixed: &str) -> bool {
        *self.peek(0) == Token::Fixed(fixed)
    }

    pub fn accept(&mut self, fixed: &str) -> bool {
        let seen = self.sees(fixed);
        self.at += usize::from(seen);
        seen
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        Err(Diagnostic::new(self.here(), format!("expected {what}")))
    }

    pub fn expect(&mut self, fixed: &str) -> Parsed<()> {
        if self.accept(fixed) { Ok(()) } else { self.expected(&format!("`{fixed}`")) }
    }

    pub fn after<T>(&mut self, fixed: &str, item: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.expect(fixed)?;
        item(self)
    }

    pub fn between<T>(&mut self, open: &str, close: &str, item: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let item = self.after(open, item)?;
        self.expect(close).map(|()| item)
    }

    pub fn list<T>(&mut self, open: &str, close: &str, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.between(open, close, |this| {
            let mut items = Vec::new();
            while !this.sees(close) {
                items.push(item(this)?);
                if !this.accept(",") {
                    break;
                }
            }
            Ok(items)
        })
    }

    /// Whether the list just read ended with a comma, which makes a tuple of a single item.
    pub fn had_trailing_comma(&self) -> bool {
        self.tokens[self.at - 2].0 == Token::Fixed(",")
    }

    pub fn key(&mut self) -> Parsed<Key<'t>> {
        let &Token::Name(name, tag) = self.peek(0) else { return self.expected("a name") };
        self.at += 1;
        Ok((name, tag))
    }

    /// Goes one level deeper; what is bound there goes out of scope at its end.
    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let (mark, nesting) = (self.entered.len(), self.nesting);
        self.deepen()?;
        let result = stacker::maybe_grow(256 << 10, 16 << 20, || inside(self));
        for key in self.entered.drain(mark..) {
            self.locals.entry(key).or_default().pop();
        }
        self.nesting = nesting;
        result
    }

    /// Counts a level of the tree, until the enclosing [`Parser::scoped`] ends.
    pub fn deepen(&mut self) -> Parsed<()> {
        self.nesting += 1;
        match self.nesting > MAX_NESTING {
            true => Err(Diagnostic::new(self.here(), format!("this is nested more than {MAX_NESTING} levels deep"))),
            false => Ok(()),
        }
    }

    pub fn bind(&mut self, key: Key<'t>) -> Var {
        self.bind_to(key, Var::written(key.0))
    }

    pub fn bind_to(&mut self, key: Key<'t>, var: Var) -> Var {
        self.locals.entry(key).or_default().push(var);
        self.entered.push(key);
        var
    }

    pub fn binder(&mut self) -> Parsed<Var> {
        self.key().map(|key| self.bind(key))
    }

    pub fn type_binders(&mut self) -> Parsed<Vec<Var>> {
        if self.sees("[") { self.list("[", "]", Self::binder) } else { Ok(Vec::new()) }
    }

    pub fn local(&self, key: Key) -> Option<Var> {
        self.locals.get(&key)?.last().copied()
    }

    pub fn global(&mut self, key: Key<'t>, mention: Span) -> Var {
        self.globals.entry(key).or_insert_with(|| (Var::written(key.0), Some(mention))).0
    }

    pub fn constructor(&mut self) -> Parsed<(DataId, usize)> {
        let (site, key) = (self.here(), self.key()?);
        self.constructors
            .get(&key)
            .copied()
            .ok_or_else(|| Diagnostic::new(site, format!("there is no constructor `{}`", key.0)))
    }
}
