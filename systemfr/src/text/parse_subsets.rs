//! Reads the types of [`Subset`](crate::syntax::Subset), and the sugar for them.
//!
//! `exists`, `where`, `image` and `preimage` are not keywords, since older programs may use them as names. Each counts
//! only where no name could stand.

use super::error::{ExpectedSyntax, ParseResult};
use super::lexer::{Identifier, Token};
use super::parser::Parser;
use crate::syntax::{Kind, Param, Term, Type, Var};

impl Parser<'_> {
    /// `exists x: A. B`, `if p then A else B` or `if type P then A else B`, if one is next.
    pub fn open_ended_subset(&mut self) -> ParseResult<Option<Type>> {
        if self.sees_word("exists") && matches!(self.peek(1), Token::Name(_)) && *self.peek(2) == Token::Fixed(":") {
            self.advance();
            return Ok(Some(Type::exists(self.param()?, self.after(".", Self::ty)?)));
        }
        if !self.accept("if") {
            return Ok(None);
        }
        if self.accept("type") {
            let proposition = self.ty()?;
            return Ok(Some(Type::if_inhabited(
                proposition,
                self.after("then", Self::ty)?,
                self.after("else", Self::ty)?,
            )));
        }
        let condition = self.term()?;
        Ok(Some(Type::if_then_else(condition, self.after("then", Self::ty)?, self.after("else", Self::ty)?)))
    }

    /// `{}`, `[t : A]`, `!A`, a match, an image or a pre-image, if one is next.
    pub fn closed_subset(&mut self) -> ParseResult<Option<Type>> {
        let start = self.here();
        let ty = if self.sees("{") && *self.peek(1) == Token::Fixed("}") {
            self.between("{", "}", |_| Ok(Type::bottom()))?
        } else if self.sees("[") {
            self.between("[", "]", |this| Ok(Type::judgement(this.term()?, this.after(":", Self::ty)?)))?
        } else if self.accept("!") {
            Type::complement(self.operand_type(Kind::Refinement)?, self.since(start))
        } else if self.accept("match") {
            self.between("(", ")", Self::number_match_type)?
        } else if self.accept("either_match") {
            self.between("(", ")", Self::sum_match_type)?
        } else if self.sees_word("image") && *self.peek(1) == Token::Fixed("(") {
            self.mapped_type(Type::image)?
        } else if self.sees_word("preimage") && *self.peek(1) == Token::Fixed("(") {
            self.mapped_type(Type::preimage)?
        } else {
            return Ok(None);
        };
        Ok(Some(ty))
    }

    /// After `{A` or `{x: A`: the rest of `{A = t}` or of `{x: A where P}`, if it is one of those.
    pub fn rest_of_braced_subset(&mut self, param: &Param) -> ParseResult<Option<Type>> {
        let ty = if param.is_unnamed() && self.accept("=") {
            Type::singleton(param.ty.clone(), self.term()?)
        } else if self.sees_word("where") {
            self.advance();
            Type::refine_by_type(param.clone(), self.ty()?)
        } else {
            return Ok(None);
        };
        self.expect("}")?;
        Ok(Some(ty))
    }

    /// `t, A, n => B`
    fn number_match_type(&mut self) -> ParseResult<Type> {
        let on = self.term()?;
        let at_zero = self.after(",", Self::ty)?;
        let (predecessor, above_zero) = self.after(",", Self::type_branch)?;
        Ok(Type::match_number(on, at_zero, predecessor, above_zero))
    }

    /// `t: A + B, x => C, y => D`
    fn sum_match_type(&mut self) -> ParseResult<Type> {
        let on = self.term()?;
        let Type::Sum(sides) = self.after(":", Self::ty)? else { return self.expected(ExpectedSyntax::Token("+")) };
        let branches = [self.after(",", Self::type_branch)?, self.after(",", Self::type_branch)?];
        Ok(Type::match_sum(&on, &sides, branches))
    }

    /// `x => A`
    fn type_branch(&mut self) -> ParseResult<(Var, Type)> {
        self.scoped(|this| Ok((this.binder()?, this.after("=>", Self::ty)?)))
    }

    /// A word, and then `(f, A, B)`.
    fn mapped_type(&mut self, build: fn(Term, Type, Type) -> Type) -> ParseResult<Type> {
        self.advance();
        self.between("(", ")", |this| Ok(build(this.term()?, this.after(",", Self::ty)?, this.after(",", Self::ty)?)))
    }

    fn sees_word(&self, name: &str) -> bool {
        *self.peek(0) == Token::Name(Identifier { name, tag: "" })
    }
}
