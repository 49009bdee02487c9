//! Reads types.

use std::sync::Arc;

use ferritic_source::Diagnostic;

use super::lexer::Token;
use super::names::bits_named;
use super::parser::{Parsed, Parser};
use crate::check::let_type;
use crate::syntax::{DataType, FloatType, Kind, Param, Requirement, Signature, Type};

impl Parser<'_> {
    pub fn ty(&mut self) -> Parsed<Type> {
        self.ty_demanding(Kind::Refinement)
    }

    /// `kind` is that of an outermost refinement that names none.
    pub fn ty_demanding(&mut self, kind: Kind) -> Parsed<Type> {
        self.scoped(|this| {
            if this.accept("forall") {
                if this.sees("[") {
                    return Ok(Type::Poly(this.type_binders()?.into(), Arc::new(this.after(".", Self::ty)?)));
                }
                return Ok(Type::forall(this.param()?, this.after(".", Self::ty)?));
            }
            if this.accept("Let") {
                let (key, value) = (this.key()?, this.after("=", Self::term)?);
                return Ok(let_type(this.bind(key), &value, &this.after("in", Self::ty)?));
            }
            let first = this.operand_type(kind)?;
            if this.accept("+") {
                return Ok(Type::Sum(Arc::new([first, this.ty()?])));
            }
            if this.accept("->") { Ok(Type::function([first], this.ty()?)) } else { Ok(first) }
        })
    }

    /// `name: type`, or a type alone. The name stays bound until the enclosing scope ends.
    pub fn param(&mut self) -> Parsed<Param> {
        if *self.peek(1) != Token::Fixed(":") {
            return self.ty().map(Param::unnamed);
        }
        let (key, ty) = (self.key()?, self.after(":", Self::ty)?);
        Ok(Param::new(self.bind(key), ty))
    }

    pub fn preconditions(&mut self) -> Parsed<Vec<Requirement>> {
        let mut requires = Vec::new();
        while self.accept("requires") {
            requires.push(self.condition(Kind::Precondition)?);
        }
        Ok(requires)
    }

    fn condition(&mut self, default: Kind) -> Parsed<Requirement> {
        Ok(Requirement::new(self.term()?, self.kind(default)?))
    }

    pub fn kind(&mut self, default: Kind) -> Parsed<Kind> {
        if !self.accept("because") {
            return Ok(default);
        }
        let Token::String(words) = self.peek(0) else { return self.expected("the kind of a condition, in quotes") };
        let kind = Kind::ALL.iter().find(|kind| kind.name().encode_utf16().eq(words.iter().copied()));
        let kind = *kind.ok_or_else(|| Diagnostic::new(self.here(), "there is no such kind of condition"))?;
        self.at += 1;
        Ok(kind)
    }

    fn operand_type(&mut self, kind: Kind) -> Parsed<Type> {
        let word = match *self.peek(0) {
            Token::Fixed("(") => return self.scoped(Self::parenthesised_type),
            Token::Fixed("{") => {
                let refinement = |this: &mut Self| {
                    Ok(Type::Refine(Arc::new((this.param()?, this.after("|", |this| this.condition(kind))?))))
                };
                return self.scoped(|this| this.between("{", "}", refinement));
            }
            Token::Fixed("bare") | Token::Name(..) => return self.named_type(),
            Token::Fixed(word) => word,
            _ => return self.expected("a type"),
        };
        self.at += 1;
        let element = |this: &mut Self| this.between("[", "]", Self::ty).map(Arc::new);
        Ok(match word {
            "Unit" => Type::Unit,
            "Bool" => Type::Bool,
            "Nat" => Type::Nat,
            "Int" => Type::Int,
            "Real" => Type::Real,
            "F32" => Type::Float(FloatType::F32),
            "F64" => Type::Float(FloatType::F64),
            "String" => Type::String,
            "Top" => Type::Top,
            "Set" => Type::Set(element(self)?),
            "Bag" => Type::Bag(element(self)?),
            "Array" => Type::Array(element(self)?),
            "Map" => {
                self.between("[", "]", |this| Ok(Type::Map(Arc::new([this.ty()?, this.after(",", Self::ty)?]))))?
            }
            "Eq" => self.between("(", ")", |this| Ok(Type::Equal(this.term()?, this.after(",", Self::term)?)))?,
            _ => {
                self.at -= 1;
                let Some(bits) = bits_named(word) else { return self.expected("a type") };
                self.at += 1;
                Type::Bits(bits)
            }
        })
    }

    fn parenthesised_type(&mut self) -> Parsed<Type> {
        let mut params = self.list("(", ")", Self::param)?;
        let is_tuple = params.len() != 1 || self.had_trailing_comma();
        if self.sees("requires") || self.sees("->") {
            let (requires, result) = (self.preconditions()?, self.after("->", Self::ty)?);
            return Ok(Type::Pi(Arc::new(Signature { requires, ..Signature::plain(params, result) })));
        }
        Ok(if is_tuple { Type::Sigma(params.into()) } else { params.remove(0).ty })
    }

    fn named_type(&mut self) -> Parsed<Type> {
        let (bare, site, key) = (self.accept("bare"), self.here(), self.key()?);
        if let Some(var) = self.local(key).filter(|_| !bare) {
            return Ok(Type::Var(var));
        }
        if let Some((_, ty)) = self.recursion.as_ref().filter(|(alpha, _)| *alpha == key) {
            return Ok(ty.clone());
        }
        let id =
            *self.data_names.get(&key).ok_or_else(|| Diagnostic::new(site, format!("there is no type `{}`", key.0)))?;
        let args = if self.sees("[") { self.list("[", "]", Self::ty)? } else { Vec::new() };
        let index = if self.accept("at") { Some(self.between("(", ")", Self::term)?) } else { None };
        Ok(Type::Data(Arc::new(DataType { id, args, index, bare })))
    }
}
