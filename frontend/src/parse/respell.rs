//! Rewrites the valid phrases that the grammar lacks into ones that it has, once the layout is explicit.
//!
//! | written | given to the grammar |
//! |---|---|
//! | `given A => B = ..` | `given (using A) => B = ..` |
//! | `{ a => b => val c = ..; c }` | `{ a => b => { val c = ..; c } }` |
//! | `new A(1)(2) with B` | `new A(1) with more(2) with B`, which `build` joins again |
//! | `super[B].U` | `super.B.U`, with `B` marked as a parent |
//! | `x: @unchecked match { .. }` | `x unchecked { .. }`, which `build` takes apart again |

use ferritic_source::Span;

use super::layout::DEFINITION_STARTS;
use super::lexer::{MatchForm, Token, TokenKind};

/// `closers` pairs the brackets of `tokens`.
pub fn respell(tokens: &[Token], closers: &[usize]) -> Vec<Token> {
    let mut respeller = Respeller { tokens, closers, insertions: Vec::new() };
    for (at, token) in tokens.iter().enumerate() {
        match token.symbol() {
            "given" => respeller.given_conditions(at),
            "{" => respeller.block_lambdas(at),
            "new" => respeller.parent_arguments(at),
            _ => {}
        }
    }
    respeller.finish()
}

struct Respeller<'t> {
    tokens: &'t [Token],
    closers: &'t [usize],
    /// The tokens to add, each with the position of the token that it goes before.
    insertions: Vec<(usize, TokenKind)>,
}

impl Respeller<'_> {
    fn symbol(&self, at: usize) -> &'static str {
        self.tokens.get(at).map_or(";", Token::symbol)
    }

    /// The position after the token or the bracketed group at `at`.
    fn after(&self, at: usize) -> usize {
        self.closers[at] + 1
    }

    fn insert(&mut self, before: usize, symbols: &[&'static str]) {
        self.insertions.extend(symbols.iter().map(|symbol| (before, TokenKind::Symbol(symbol))));
    }

    /// Turns each type before an arrow in the head of a `given` into a `using` clause.
    fn given_conditions(&mut self, given: usize) {
        if given > 0 && matches!(self.symbol(given - 1), "case" | "(" | "," | "@" | ".") {
            return;
        }
        let mut start = given + 1;
        let mut at = start;
        while matches!(self.symbol(at), "" | "." | "#" | "type" | "this" | "(" | "[" | ":" | "=>") {
            if self.symbol(at) == "=>" && start < at {
                self.given_condition(start, at);
            }
            if matches!(self.symbol(at), ":" | "=>") {
                start = at + 1;
            }
            at = self.after(at);
        }
    }

    fn given_condition(&mut self, start: usize, arrow: usize) {
        let is_one_group = self.after(start) == arrow;
        match self.symbol(start) {
            "[" if is_one_group => {}
            "(" if is_one_group => {
                let is_named = self.symbol(start + 2) == ":";
                if !is_named && matches!(self.symbol(start + 1), "" | "(") {
                    self.insert(start + 1, &["using"]);
                }
            }
            _ => {
                self.insert(start, &["(", "using"]);
                self.insert(arrow, &[")"]);
            }
        }
    }

    /// A function literal among the statements of a block has the rest of them as its body. The grammar lets that
    /// start with a definition only if the literal comes first in the block.
    fn block_lambdas(&mut self, brace: usize) {
        let closer = self.closers[brace];
        let mut at = brace + 1;
        let mut open_bodies = 0;
        let mut in_pattern = false;
        let mut starts_statement = true;
        while at <= closer {
            if at == closer || self.starts_case(at) && self.symbol(at - 1) != "for" {
                self.insert(at, &vec!["}"; std::mem::take(&mut open_bodies)]);
                in_pattern = true;
            } else if starts_statement && let Some(arrow) = self.lambda_arrow(at) {
                if at > brace + 1 && DEFINITION_STARTS.contains(&self.symbol(arrow + 1)) && !self.starts_case(arrow + 1)
                {
                    self.insert(arrow + 1, &["{"]);
                    open_bodies += 1;
                }
                at = arrow + 1;
                continue;
            }
            let ends_pattern = self.symbol(at) == "=>" && std::mem::take(&mut in_pattern);
            starts_statement = ends_pattern || self.symbol(at) == ";";
            at = self.after(at);
        }
    }

    fn starts_case(&self, at: usize) -> bool {
        self.symbol(at) == "case" && !matches!(self.symbol(at + 1), "class" | "object")
    }

    /// The arrow of the function literal that starts at `at`, if one does.
    fn lambda_arrow(&self, at: usize) -> Option<usize> {
        let parameters = at + usize::from(self.symbol(at) == "implicit");
        let arrow = matches!(self.symbol(parameters), "" | "_" | "(").then(|| self.after(parameters))?;
        (self.symbol(arrow) == "=>").then_some(arrow)
    }

    /// After `new`, the grammar allows a parent several argument lists only if it is the only parent.
    fn parent_arguments(&mut self, new: usize) {
        let mut later_lists = Vec::new();
        let mut has_several_parents = false;
        let mut at = new + 1;
        loop {
            match (self.symbol(at - 1), self.symbol(at)) {
                (_, "with") => has_several_parents = true,
                (")", "(") => later_lists.push(at),
                ("new" | "with" | ".", "") | ("", "." | "[") | (_, "(") => {}
                _ => break,
            }
            at = self.after(at);
        }
        if has_several_parents {
            for list in later_lists {
                self.insertions.extend([(list, TokenKind::Symbol("with")), (list, TokenKind::MoreArguments)]);
            }
        }
    }

    fn finish(mut self) -> Vec<Token> {
        self.insertions.sort_by_key(|(before, _)| *before);
        let mut insertions = self.insertions.iter().peekable();
        let mut output: Vec<Token> = Vec::with_capacity(self.tokens.len() + self.insertions.len());
        for (at, &token) in self.tokens.iter().enumerate() {
            while let Some(&(_, kind)) = insertions.next_if(|(before, _)| *before == at) {
                let closes = matches!(kind, TokenKind::Symbol(")" | "}"));
                let edge = if closes { self.tokens[at - 1].span.end } else { token.span.start };
                output.push(Token { kind, span: Span { start: edge, end: edge, ..token.span }, ..token });
            }
            if token.symbol() == "match"
                && let [.., colon, sign, name] = output[..]
                && (colon.symbol(), sign.symbol(), name.kind) == (":", "@", TokenKind::Name)
            {
                output.truncate(output.len() - 3);
                output.push(Token { kind: TokenKind::Match(MatchForm::Annotated), ..name });
            } else if token.symbol() == "]"
                && let [.., keyword, bracket, name] = &mut output[..]
                && (keyword.symbol(), bracket.symbol()) == ("super", "[")
            {
                bracket.kind = TokenKind::Symbol(".");
                name.kind = TokenKind::ParentName;
            } else {
                output.push(token);
            }
        }
        output
    }
}
