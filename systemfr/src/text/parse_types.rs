//! Reads types, and the parameters and requirements in them.
//!
//! `forall`, `exists`, `Let`, `if` and the infix operators reach as far to the right as they can. A requirement may
//! say which kind of condition it yields, as in `{x: Int | 0 < x because "precondition"}`. If it does not, its place gives it a default.

use std::sync::Arc;

use ferritic_source::Located;

use super::error::{ExpectedSyntax, ParseError, ParseResult};
use super::lexer::Token;
use super::parser::Parser;
use super::spelling::{bits_named, names_too_wide_a_type};
use crate::syntax::{DataType, FloatType, Kind, Param, Requirement, Signature, Type, let_type};

impl Parser<'_> {
    pub fn ty(&mut self) -> ParseResult<Type> {
        self.type_with_default_kind(Kind::Refinement)
    }

    /// Reads a type. If it is a refinement that names no kind of condition, it gets `default`.
    pub fn type_with_default_kind(&mut self, default: Kind) -> ParseResult<Type> {
        self.scoped(|this| {
            if this.accept("forall") {
                return this.forall_type();
            }
            if this.accept("Let") {
                let identifier = this.identifier()?;
                let value = this.after("=", Self::term)?;
                let var = this.bind(identifier);
                return Ok(let_type(var, &value, &this.after("in", Self::ty)?));
            }
            if let Some(ty) = this.open_ended_subset()? {
                return Ok(ty);
            }
            let first = this.operand_type(default)?;
            if this.accept("&&") {
                return Ok(Type::intersection(first, this.ty()?));
            }
            if this.accept("||") {
                return Ok(Type::union(first, this.ty()?));
            }
            if this.accept("+") {
                return Ok(Type::Sum(Arc::new([first, this.ty()?])));
            }
            if this.accept("->") {
                return Ok(Type::function([first], this.ty()?));
            }
            Ok(first)
        })
    }

    /// `[A, B]`, if it is there.
    pub fn type_args(&mut self) -> ParseResult<Vec<Type>> {
        if self.sees("[") { self.list("[", "]", Self::ty) } else { Ok(Vec::new()) }
    }

    /// `[A]`
    pub fn type_in_brackets(&mut self) -> ParseResult<Type> {
        self.between("[", "]", Self::ty)
    }

    /// `name: type`, or a type alone. The name stays bound until the enclosing scope ends.
    pub fn param(&mut self) -> ParseResult<Param> {
        if *self.peek(1) != Token::Fixed(":") {
            return self.ty().map(Param::unnamed);
        }
        let identifier = self.identifier()?;
        let ty = self.after(":", Self::ty)?;
        Ok(Param::new(self.bind(identifier), ty))
    }

    /// Any number of `requires p`.
    pub fn preconditions(&mut self) -> ParseResult<Vec<Requirement>> {
        let mut requires = Vec::new();
        while self.accept("requires") {
            requires.push(self.requirement(Kind::Precondition)?);
        }
        Ok(requires)
    }

    fn requirement(&mut self, default: Kind) -> ParseResult<Requirement> {
        Ok(Requirement::new(self.term()?, self.kind_of_condition(default)?))
    }

    /// `because "kind"`, if it is there.
    pub fn kind_of_condition(&mut self, default: Kind) -> ParseResult<Kind> {
        if !self.accept("because") {
            return Ok(default);
        }
        let Token::String(units) = self.peek(0) else { return self.expected(ExpectedSyntax::KindOfCondition) };
        let name = String::from_utf16_lossy(units);
        let Some(kind) = Kind::ALL.iter().find(|kind| kind.name() == name) else {
            return Err(Located::new(self.here(), ParseError::UnknownKindOfCondition));
        };
        self.advance();
        Ok(*kind)
    }

    /// What follows `forall`: `[X]. A` or `x: A. B`.
    fn forall_type(&mut self) -> ParseResult<Type> {
        if self.sees("[") {
            let vars = self.some_type_binders()?;
            return Ok(Type::Poly(vars.into(), Arc::new(self.after(".", Self::ty)?)));
        }
        Ok(Type::forall(self.param()?, self.after(".", Self::ty)?))
    }

    /// A type that can stand to the left of `+` or `->`.
    pub fn operand_type(&mut self, default: Kind) -> ParseResult<Type> {
        if let Some(ty) = self.scoped(Self::closed_subset)? {
            return Ok(ty);
        }
        match *self.peek(0) {
            Token::Fixed("(") => self.scoped(Self::parenthesised_type),
            Token::Fixed("{") => self.scoped(|this| this.refinement_type(default)),
            Token::Fixed("bare") | Token::Name(_) => self.named_type(),
            Token::Fixed(keyword) => self.built_in_type(keyword),
            Token::Number { .. } | Token::Primitive(_) | Token::String(_) | Token::End => {
                self.expected(ExpectedSyntax::Type)
            }
        }
    }

    fn built_in_type(&mut self, keyword: &str) -> ParseResult<Type> {
        let start = self.here();
        self.advance();
        Ok(match keyword {
            "Unit" => Type::Unit,
            "Bool" => Type::Bool,
            "Nat" => Type::Nat,
            "Int" => Type::Int,
            "Real" => Type::Real,
            "F32" => Type::Float(FloatType::F32),
            "F64" => Type::Float(FloatType::F64),
            "String" => Type::String,
            "Top" => Type::Top,
            "Set" => Type::Set(Arc::new(self.type_in_brackets()?)),
            "Bag" => Type::Bag(Arc::new(self.type_in_brackets()?)),
            "Array" => Type::Array(Arc::new(self.type_in_brackets()?)),
            "Map" => Type::Map(Arc::new(self.between("[", "]", |this| Ok([this.ty()?, this.after(",", Self::ty)?]))?)),
            "Eq" => self.between("(", ")", |this| Ok(Type::Equal(this.term()?, this.after(",", Self::term)?)))?,
            _ if let Some(bits) = bits_named(keyword) => Type::Bits(bits),
            _ => return Err(Located::new(start, ParseError::Expected(ExpectedSyntax::Type))),
        })
    }

    /// `{x: A | p}`, or another type in braces.
    fn refinement_type(&mut self, default: Kind) -> ParseResult<Type> {
        let param = self.after("{", Self::param)?;
        if let Some(ty) = self.rest_of_braced_subset(&param)? {
            return Ok(ty);
        }
        self.expect("|")?;
        let requirement = self.requirement(default)?;
        self.expect("}")?;
        Ok(Type::Refine(Arc::new((param, requirement))))
    }

    /// A function type, a tuple type, or just a type in parentheses.
    fn parenthesised_type(&mut self) -> ParseResult<Type> {
        let mut params = self.list("(", ")", Self::param)?;
        if self.sees("requires") || self.sees("->") {
            let requires = self.preconditions()?;
            let result = self.after("->", Self::ty)?;
            return Ok(Type::Pi(Arc::new(Signature { requires, ..Signature::plain(params, result) })));
        }
        let is_tuple = params.len() != 1 || self.had_trailing_comma();
        Ok(if is_tuple { Type::Sigma(params.into()) } else { params.remove(0).ty })
    }

    /// A type variable, or `bare D[A] at (n)`, of which only the `D` must be there.
    fn named_type(&mut self) -> ParseResult<Type> {
        let bare = self.accept("bare");
        let site = self.here();
        let identifier = self.identifier()?;
        if !bare && let Some(var) = self.local(identifier) {
            return Ok(Type::Var(var));
        }
        if let Some((alpha, defined)) = &self.recursion_variable
            && *alpha == identifier
        {
            return Ok(defined.clone());
        }
        let Some(&id) = self.data_names.get(&identifier) else {
            let name = identifier.name;
            let problem =
                if names_too_wide_a_type(name) { ParseError::TooWide } else { ParseError::UnknownType(name.into()) };
            return Err(Located::new(site, problem));
        };
        let args = self.type_args()?;
        let index = if self.accept("at") { Some(self.between("(", ")", Self::term)?) } else { None };
        Ok(Type::Data(Arc::new(DataType { id, args, index, bare })))
    }
}
