//! Reads terms.

use std::sync::Arc;

use ferritic_source::{Diagnostic, Span};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::lexer::Token;
use super::names::{OPERATORS, bits_named, primitive_named};
use super::parser::{Parsed, Parser};
use crate::syntax::{
    Body, Branch, Float, FloatType, Function, Group, Kind, Literal, Primitive, Reason, Side, Signature, SizeOf, Term,
    TermKind as K, Type, Var,
};

const MAX_DIGITS: usize = 100_000;

impl Parser<'_> {
    pub fn term(&mut self) -> Parsed<Term> {
        self.scoped(|this| {
            let start = this.here();
            let Token::Fixed(
                word @ ("fun" | "if" | "let" | "unfold" | "unfold_pos" | "typecase" | "forall" | "choose"),
            ) = *this.peek(0)
            else {
                return this.infix(0);
            };
            this.at += 1;
            let kind = this.open_ended(word)?;
            Ok(Term::new(kind, this.since(start)))
        })
    }

    /// The forms that reach as far to the right as they can.
    fn open_ended(&mut self, word: &str) -> Parsed<K> {
        Ok(match word {
            "fun" if self.sees("[") => K::TypeLambda(self.type_binders()?, self.after("=>", Self::term)?),
            "fun" => K::Lambda(self.list("(", ")", Self::param)?, self.after("=>", Self::term)?),
            "forall" => K::ForAll(self.list("(", ")", Self::param)?, self.after("=>", Self::term)?),
            "choose" => K::Choose(self.between("(", ")", Self::param)?, self.after("=>", Self::term)?),
            "if" => K::If(self.term()?, self.after("then", Self::term)?, self.after("else", Self::term)?),
            "let" if matches!(self.peek(0), Token::Fixed(_)) => {
                K::Fix(Arc::new(self.group(false)?), self.after("in", Self::term)?)
            }
            "let" => {
                let key = self.key()?;
                let ty = if self.accept(":") { Some(self.ty()?) } else { None };
                let value = self.after("=", Self::term)?;
                K::Let { var: self.bind(key), ty, value, body: self.after("in", Self::term)? }
            }
            "typecase" => {
                let scrutinee = self.between("(", ")", Self::term)?;
                let (data, constructor) = self.after("is", Self::constructor)?;
                let (type_params, then) =
                    self.scoped(|this| Ok((this.type_binders()?, this.after("then", Self::term)?)))?;
                K::TypeCase {
                    scrutinee,
                    data,
                    constructor,
                    type_params,
                    then,
                    otherwise: self.after("else", Self::term)?,
                }
            }
            _ => K::Unfold {
                positive: word == "unfold_pos",
                folded: self.term()?,
                branch: self.after("in", Self::branch)?,
            },
        })
    }

    fn branch(&mut self) -> Parsed<Branch> {
        self.scoped(|this| Ok(Branch { var: this.binder()?, body: this.after("=>", Self::term)? }))
    }

    fn infix(&mut self, level: usize) -> Parsed<Term> {
        let Some(operators) = OPERATORS.get(level) else { return self.prefix() };
        let start = self.here();
        let mut left = self.infix(level + 1)?;
        while let Token::Fixed(written) = *self.peek(0) {
            // The comparisons that are not primitive are negations of those that are.
            let opposite = [("!=", "=="), (">", "<="), (">=", "<")].into_iter().find(|(sugar, _)| *sugar == written);
            let symbol = opposite.map_or(written, |(_, symbol)| symbol);
            let Some((_, primitive)) = operators.iter().find(|(known, _)| *known == symbol) else { break };
            self.at += 1;
            self.deepen()?;
            left = Term::primitive(*primitive, vec![left, self.infix(level + 1)?], self.since(start));
            if opposite.is_some() {
                left = left.negated();
            }
        }
        Ok(left)
    }

    fn prefix(&mut self) -> Parsed<Term> {
        let start = self.here();
        if self.accept("!") {
            return Ok(Term::primitive(Primitive::Not, vec![self.scoped(Self::prefix)?], self.since(start)));
        }
        let mut term = self.atom()?;
        loop {
            let kind = match self.peek(0) {
                Token::Fixed("(") => K::Apply(term, self.list("(", ")", Self::term)?),
                Token::Fixed("[") => K::TypeApply(term, self.list("[", "]", Self::ty)?),
                Token::Fixed("is") => self.after("is", Self::constructor).map(|(data, at)| K::Is(term, data, at))?,
                Token::Fixed(".") if matches!(self.peek(1), Token::Number(..)) => {
                    K::Project(term, self.after(".", Self::position)?)
                }
                Token::Fixed(".") if matches!(self.peek(2), Token::Fixed(".")) => self.field(term)?,
                _ => return Ok(term),
            };
            self.deepen()?;
            term = Term::new(kind, self.since(start));
        }
    }

    fn position(&mut self) -> Parsed<usize> {
        let position = match self.peek(0) {
            Token::Number(digits, "") => digits.parse::<u16>().ok(),
            _ => None,
        };
        let Some(position) = position else { return self.expected("a position") };
        self.at += 1;
        Ok(position.into())
    }

    fn field(&mut self, of: Term) -> Parsed<K> {
        let (data, constructor) = self.after(".", Self::constructor)?;
        self.expect(".")?;
        let Token::Name(name, _) = *self.peek(0) else {
            return Ok(K::Field { of, data, constructor, field: self.position()? });
        };
        let declared = self.data.get(data.0 as usize).and_then(|data| data.constructors.get(constructor));
        let field = declared.and_then(|declared| declared.fields.iter().position(|field| field.var.name == name));
        let field = field.ok_or_else(|| Diagnostic::new(self.here(), format!("there is no field `{name}`")))?;
        self.at += 1;
        Ok(K::Field { of, data, constructor, field })
    }

    fn number(&mut self) -> Parsed<Literal> {
        let negative = self.accept("-");
        let Token::Number(digits, suffix) = *self.peek(0) else { return self.expected("a number") };
        let Some(magnitude) =
            Some(digits).filter(|_| digits.len() <= MAX_DIGITS).and_then(|digits| digits.parse::<BigInt>().ok())
        else {
            return self.expected(&format!("at most {MAX_DIGITS} digits"));
        };
        let number = if negative { -magnitude } else { magnitude };
        let literal = match bits_named(suffix) {
            Some(bits) => Literal::Bits(bits, number),
            None if suffix.is_empty() => Literal::Int(number),
            None => return self.expected("a type such as `I32` after these digits"),
        };
        self.at += 1;
        Ok(literal)
    }

    fn float(&mut self, ty: FloatType) -> Parsed<Literal> {
        let number = match self.peek(0) {
            Token::String(text) => Float::parse(ty, &String::from_utf16_lossy(text)),
            _ => None,
        };
        let Some(number) = number else { return self.expected("a decimal number, in quotes") };
        self.at += 1;
        Ok(Literal::Float(number))
    }

    fn atom(&mut self) -> Parsed<Term> {
        let start = self.here();
        let kind = match self.peek(0).clone() {
            Token::Number(..) | Token::Fixed("-") => K::Literal(self.number()?),
            Token::Name(..) => {
                self.key().map(|key| K::Var(self.local(key).unwrap_or_else(|| self.global(key, start))))?
            }
            Token::Fixed("(") => {
                let mut components = self.list("(", ")", Self::term)?;
                match components.len() {
                    0 => K::Literal(Literal::Unit),
                    1 if !self.had_trailing_comma() => return Ok(components.remove(0)),
                    _ => K::Tuple(components),
                }
            }
            Token::String(text) => {
                self.at += 1;
                K::Literal(Literal::String(text.into()))
            }
            Token::Primitive(name) => {
                let primitive = primitive_named(name)
                    .ok_or_else(|| Diagnostic::new(start, format!("there is no primitive `#{name}`")))?;
                self.at += 1;
                let types = if self.sees("[") { self.list("[", "]", Self::ty)? } else { Vec::new() };
                K::Primitive(primitive, types, self.list("(", ")", Self::term)?)
            }
            Token::Fixed(word) => {
                self.at += 1;
                self.keyword_form(word, start)?
            }
            Token::End => return self.expected("a term"),
        };
        Ok(Term::new(kind, self.since(start)))
    }

    fn keyword_form(&mut self, word: &str, start: Span) -> Parsed<K> {
        let operand = |this: &mut Self| this.between("(", ")", Self::term);
        let annotation = |this: &mut Self| this.between("[", "]", Self::ty);
        let next = |this: &mut Self| this.after(",", Self::term);
        let next_branch = |this: &mut Self| this.after(",", Self::branch);
        Ok(match word {
            "true" | "false" => K::Literal(Literal::Bool(word == "true")),
            "zero" => K::Literal(Literal::Int(BigInt::zero())),
            "succ" => K::Succ(operand(self)?),
            "pred" => operand(self)?.minus(Term::int(1, start)).kind().clone(),
            "size" => K::Size(SizeOf::Whole, operand(self)?),
            "spine" => K::Size(SizeOf::Spine, operand(self)?),
            "left" => K::Inject(Side::Left, annotation(self)?, operand(self)?),
            "right" => K::Inject(Side::Right, annotation(self)?, operand(self)?),
            "err" => K::Error(annotation(self)?, Reason::new(self.kind(Kind::Unreachable)?, self.since(start))),
            "refl" => self.between("[", "]", |this| Ok(K::Refl(this.term()?, next(this)?)))?,
            "inst" => self.between("(", ")", |this| Ok(K::Instantiate(this.term()?, next(this)?)))?,
            "member" => self.between("(", ")", |this| Ok(K::Member(this.term()?, this.after(",", Self::ty)?)))?,
            "match" => self.between("(", ")", |this| Ok(K::Match(this.term()?, next(this)?, next_branch(this)?)))?,
            "either_match" => {
                self.between("(", ")", |this| Ok(K::EitherMatch(this.term()?, next_branch(this)?, next_branch(this)?)))?
            }
            "real" => match &self.list("(", ")", Self::number)?[..] {
                [Literal::Int(over), Literal::Int(under)] if !under.is_zero() => {
                    K::Literal(Literal::Real(BigRational::new(over.clone(), under.clone())))
                }
                _ => return Err(Diagnostic::new(start, "`real` takes a numerator and a denominator that is not zero")),
            },
            "F32" => K::Literal(self.between("(", ")", |this| this.float(FloatType::F32))?),
            "F64" => K::Literal(self.between("(", ")", |this| this.float(FloatType::F64))?),
            "fold" => {
                let Type::Data(ty) = annotation(self)? else {
                    return Err(Diagnostic::new(start, "`fold` needs a recursive type"));
                };
                let (data, constructor) = if self.accept(".") { self.constructor()? } else { (ty.id, 0) };
                if data != ty.id {
                    return Err(Diagnostic::new(self.since(start), "this constructor belongs to another type"));
                }
                K::Fold { ty, constructor, fields: self.list("(", ")", Self::term)? }
            }
            "rec" => {
                let motive = self.motive()?;
                self.between("(", ")", |this| {
                    let (on, zero) = (this.term()?, next(this)?);
                    this.expect(",")?;
                    this.scoped(|this| {
                        let (var, previous) =
                            this.between("(", ")", |this| Ok((this.binder()?, this.after(",", Self::binder)?)))?;
                        Ok(K::Rec {
                            motive,
                            on,
                            zero,
                            previous,
                            step: Branch { var, body: this.after("=>", Self::term)? },
                        })
                    })
                })?
            }
            "fix" => self.scoped(|this| this.anonymous_fix(start))?,
            _ => return Err(Diagnostic::new(start, "expected a term")),
        })
    }

    fn motive(&mut self) -> Parsed<(Var, Type)> {
        self.scoped(|this| this.between("[", "]", |this| Ok((this.binder()?, this.after("=>", Self::ty)?))))
    }

    /// The paper's `fix[n => τ]((n, y) => t)` is the group of one function `y(): τ = t`, applied to nothing.
    fn anonymous_fix(&mut self, span: Span) -> Parsed<K> {
        let (index, result) = self.motive()?;
        self.between("(", ")", |this| {
            let name = this.between("(", ")", |this| {
                this.key().map(|key| this.bind_to(key, index))?;
                this.after(",", Self::binder)
            })?;
            let (signature, body) =
                (Signature::plain(Vec::new(), result), Body::Visible(this.after("=>", Self::term)?));
            let function =
                Function { name, type_params: Vec::new(), signature, erasable: Vec::new(), body, library: false, span };
            Ok(K::Fix(
                Arc::new(Group { index: Some(index), functions: vec![function] }),
                Term::call(name, Vec::new(), Vec::new(), span),
            ))
        })
    }
}
