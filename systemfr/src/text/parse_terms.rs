//! Reads terms.
//!
//! From the loosest to the tightest, a term is an *open-ended* form such as `fun`, `if` or `let`, which reaches as far
//! to the right as it can; operands joined by infix operators; a `!`; or an atom followed by any number of calls,
//! projections and constructor tests.

use std::sync::Arc;

use ferritic_source::{Located, Span};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;

use super::error::{ExpectedSyntax, ParseError, ParseResult};
use super::lexer::Token;
use super::parse_items::Placement;
use super::parser::Parser;
use super::spelling::{OPERATORS, bits_named, names_too_wide_a_type, primitive_named};
use crate::syntax::{
    Body, Branch, Float, FloatType, Function, Group, Kind, Literal, Primitive, Reason, Side, Signature, SizeOf, Term,
    TermKind as K, Type, Var,
};

/// Reading a number takes time in the square of its length.
const MAX_DIGITS: usize = 100_000;

impl Parser<'_> {
    pub fn term(&mut self) -> ParseResult<Term> {
        self.scoped(|this| {
            let start = this.here();
            match this.open_ended()? {
                Some(kind) => Ok(Term::new(kind, this.since(start))),
                None => this.infix(0),
            }
        })
    }

    /// Reads an open-ended form, if one starts here.
    fn open_ended(&mut self) -> ParseResult<Option<K>> {
        let kind = if self.accept("fun") {
            self.abstraction()?
        } else if self.accept("forall") {
            K::ForAll(self.list("(", ")", Self::param)?, self.after("=>", Self::term)?)
        } else if self.accept("choose") {
            K::Choose(self.between("(", ")", Self::param)?, self.after("=>", Self::term)?)
        } else if self.accept("if") {
            K::If(self.term()?, self.after("then", Self::term)?, self.after("else", Self::term)?)
        } else if self.accept("let") {
            self.let_binding()?
        } else if self.accept("typecase") {
            self.type_case()?
        } else if self.accept("unfold") {
            K::Unfold { positive: false, folded: self.term()?, branch: self.after("in", Self::branch)? }
        } else if self.accept("unfold_pos") {
            K::Unfold { positive: true, folded: self.term()?, branch: self.after("in", Self::branch)? }
        } else {
            return Ok(None);
        };
        Ok(Some(kind))
    }

    /// What follows `fun`: `[X] => t` or `(x: A) => t`.
    fn abstraction(&mut self) -> ParseResult<K> {
        if self.sees("[") {
            return Ok(K::TypeLambda(self.some_type_binders()?, self.after("=>", Self::term)?));
        }
        Ok(K::Lambda(self.list("(", ")", Self::param)?, self.after("=>", Self::term)?))
    }

    /// What follows `let`: `x: A = s in t`, or a group of functions and then `in t`.
    fn let_binding(&mut self) -> ParseResult<K> {
        if matches!(self.peek(0), Token::Fixed(_)) {
            return Ok(K::Fix(Arc::new(self.group(Placement::Local)?), self.after("in", Self::term)?));
        }
        let identifier = self.identifier()?;
        let ty = if self.accept(":") { Some(self.ty()?) } else { None };
        let value = self.after("=", Self::term)?;
        let var = self.bind(identifier);
        Ok(K::Let { var, ty, value, body: self.after("in", Self::term)? })
    }

    /// What follows `typecase`: `(t) is C[X] then s else u`.
    fn type_case(&mut self) -> ParseResult<K> {
        let scrutinee = self.term_in_parentheses()?;
        let (data, constructor) = self.after("is", Self::constructor)?;
        let (type_params, then) = self.scoped(|this| Ok((this.type_binders()?, this.after("then", Self::term)?)))?;
        let otherwise = self.after("else", Self::term)?;
        Ok(K::TypeCase { scrutinee, data, constructor, type_params, then, otherwise })
    }

    /// `x => t`
    fn branch(&mut self) -> ParseResult<Branch> {
        self.scoped(|this| Ok(Branch { var: this.binder()?, body: this.after("=>", Self::term)? }))
    }

    /// Operands joined by the operators of this level of [`OPERATORS`], or of tighter ones.
    fn infix(&mut self, level: usize) -> ParseResult<Term> {
        let Some(operators) = OPERATORS.get(level) else { return self.negation() };
        let start = self.here();
        let mut left = self.infix(level + 1)?;
        while let Token::Fixed(written) = *self.peek(0) {
            // `a != b` is short for `!(a == b)`, and likewise the other comparisons that are not primitive.
            let (symbol, is_negated) = match written {
                "!=" => ("==", true),
                ">" => ("<=", true),
                ">=" => ("<", true),
                _ => (written, false),
            };
            let Some((_, primitive)) = operators.iter().find(|(known, _)| *known == symbol) else { break };
            self.advance();
            self.count_level()?;
            let right = self.infix(level + 1)?;
            left = Term::primitive(*primitive, vec![left, right], self.since(start));
            if is_negated {
                left = left.negated();
            }
        }
        Ok(left)
    }

    fn negation(&mut self) -> ParseResult<Term> {
        let start = self.here();
        if !self.accept("!") {
            return self.postfix();
        }
        let operand = self.scoped(Self::negation)?;
        Ok(Term::primitive(Primitive::Not, vec![operand], self.since(start)))
    }

    /// An atom, and then any number of `(a, b)`, `[A]`, `is C`, `.0` and `.C.field`.
    fn postfix(&mut self) -> ParseResult<Term> {
        let start = self.here();
        let mut term = self.atom()?;
        loop {
            let kind = if self.sees("(") {
                K::Apply(term, self.list("(", ")", Self::term)?)
            } else if self.sees("[") {
                K::TypeApply(term, self.type_args()?)
            } else if self.accept("is") {
                let (data, constructor) = self.constructor()?;
                K::Is(term, data, constructor)
            } else if self.sees(".") && matches!(self.peek(1), Token::Number { .. }) {
                K::Project(term, self.after(".", Self::position)?)
            } else if self.sees(".") && *self.peek(2) == Token::Fixed(".") {
                self.field(term)?
            } else {
                return Ok(term);
            };
            self.count_level()?;
            term = Term::new(kind, self.since(start));
        }
    }

    fn position(&mut self) -> ParseResult<usize> {
        if let Token::Number { digits, suffix: "" } = self.peek(0)
            && let Ok(position) = digits.parse::<u16>()
        {
            self.advance();
            return Ok(position.into());
        }
        self.expected(ExpectedSyntax::Position)
    }

    /// `.C.field`, where the field is given by its name or by its position.
    fn field(&mut self, of: Term) -> ParseResult<K> {
        let (data, constructor) = self.after(".", Self::constructor)?;
        self.expect(".")?;
        let Token::Name(identifier) = *self.peek(0) else {
            return Ok(K::Field { of, data, constructor, field: self.position()? });
        };
        if let Some(definition) = self.data.get(data.0 as usize)
            && let Some(declared) = definition.constructors.get(constructor)
            && let Some(field) = declared.fields.iter().position(|field| field.var.name == identifier.name)
        {
            self.advance();
            return Ok(K::Field { of, data, constructor, field });
        }
        Err(Located::new(self.here(), ParseError::UnknownField(identifier.name.into())))
    }

    fn atom(&mut self) -> ParseResult<Term> {
        let start = self.here();
        let kind = match self.peek(0).clone() {
            Token::Number { .. } | Token::Fixed("-") => K::Literal(self.integer()?),
            Token::Name(identifier) => {
                self.advance();
                K::Var(self.local(identifier).unwrap_or_else(|| self.global(identifier, start).var))
            }
            Token::Fixed("(") => {
                let mut components = self.list("(", ")", Self::term)?;
                match components.len() {
                    0 => K::Literal(Literal::Unit),
                    1 if !self.had_trailing_comma() => return Ok(components.remove(0)),
                    _ => K::Tuple(components),
                }
            }
            Token::String(units) => {
                self.advance();
                K::Literal(Literal::String(units.into()))
            }
            Token::Primitive(name) => {
                let Some(primitive) = primitive_named(name) else {
                    let is_too_wide = name.split_once("to_").is_some_and(|(_, target)| names_too_wide_a_type(target));
                    let problem =
                        if is_too_wide { ParseError::TooWide } else { ParseError::UnknownPrimitive(name.into()) };
                    return Err(Located::new(start, problem));
                };
                self.advance();
                K::Primitive(primitive, self.type_args()?, self.list("(", ")", Self::term)?)
            }
            Token::Fixed(keyword) => {
                self.advance();
                self.keyword_form(keyword, start)?
            }
            Token::End => return self.expected(ExpectedSyntax::Term),
        };
        Ok(Term::new(kind, self.since(start)))
    }

    /// The rest of an atom whose keyword, at `start`, has been read.
    fn keyword_form(&mut self, keyword: &str, start: Span) -> ParseResult<K> {
        let next_term = |this: &mut Self| this.after(",", Self::term);
        let next_branch = |this: &mut Self| this.after(",", Self::branch);
        Ok(match keyword {
            "true" | "false" => K::Literal(Literal::Bool(keyword == "true")),
            "zero" => K::Literal(Literal::Int(BigInt::zero())),
            "real" => K::Literal(self.real(start)?),
            "F32" => K::Literal(self.float(FloatType::F32)?),
            "F64" => K::Literal(self.float(FloatType::F64)?),
            "succ" => K::Succ(self.term_in_parentheses()?),
            "pred" => self.term_in_parentheses()?.minus(Term::int(1, start)).kind().clone(),
            "size" => K::Size(SizeOf::Whole, self.term_in_parentheses()?),
            "spine" => K::Size(SizeOf::Spine, self.term_in_parentheses()?),
            "left" => K::Inject(Side::Left, self.type_in_brackets()?, self.term_in_parentheses()?),
            "right" => K::Inject(Side::Right, self.type_in_brackets()?, self.term_in_parentheses()?),
            "err" => {
                let ty = self.type_in_brackets()?;
                let kind = self.kind_of_condition(Kind::Unreachable)?;
                K::Error(ty, Reason::new(kind, self.since(start)))
            }
            "refl" => self.between("[", "]", |this| Ok(K::Refl(this.term()?, next_term(this)?)))?,
            "inst" => self.between("(", ")", |this| Ok(K::Instantiate(this.term()?, next_term(this)?)))?,
            "member" => self.between("(", ")", |this| Ok(K::Member(this.term()?, this.after(",", Self::ty)?)))?,
            "match" => {
                self.between("(", ")", |this| Ok(K::Match(this.term()?, next_term(this)?, next_branch(this)?)))?
            }
            "either_match" => {
                self.between("(", ")", |this| Ok(K::EitherMatch(this.term()?, next_branch(this)?, next_branch(this)?)))?
            }
            "fold" => self.fold(start)?,
            "rec" => self.recursor()?,
            "fix" => self.scoped(|this| this.anonymous_fix(start))?,
            _ => return Err(Located::new(start, ParseError::Expected(ExpectedSyntax::Term))),
        })
    }

    fn term_in_parentheses(&mut self) -> ParseResult<Term> {
        self.between("(", ")", Self::term)
    }

    /// `5`, `-5` or `5I32`.
    fn integer(&mut self) -> ParseResult<Literal> {
        let is_negative = self.accept("-");
        let Token::Number { digits, suffix } = *self.peek(0) else { return self.expected(ExpectedSyntax::Number) };
        if digits.len() > MAX_DIGITS {
            return self.expected(ExpectedSyntax::ShorterNumber { max_digits: MAX_DIGITS });
        }
        let Ok(magnitude) = digits.parse::<BigInt>() else { return self.expected(ExpectedSyntax::Number) };
        let number = if is_negative { -magnitude } else { magnitude };
        let literal = match bits_named(suffix) {
            Some(bits) => Literal::Bits(bits, number),
            None if suffix.is_empty() => Literal::Int(number),
            None if names_too_wide_a_type(suffix) => return Err(Located::new(self.here(), ParseError::TooWide)),
            None => return self.expected(ExpectedSyntax::NumberSuffix),
        };
        self.advance();
        Ok(literal)
    }

    /// What follows `real`: `(1, 2)`.
    fn real(&mut self, start: Span) -> ParseResult<Literal> {
        if let [Literal::Int(numerator), Literal::Int(denominator)] = &self.list("(", ")", Self::integer)?[..]
            && !denominator.is_zero()
        {
            return Ok(Literal::Real(BigRational::new(numerator.clone(), denominator.clone())));
        }
        Err(Located::new(start, ParseError::BadReal))
    }

    /// What follows `F32` or `F64`: `("0.1")`.
    fn float(&mut self, ty: FloatType) -> ParseResult<Literal> {
        self.expect("(")?;
        if let Token::String(units) = self.peek(0)
            && let Some(number) = Float::parse(ty, &String::from_utf16_lossy(units))
        {
            self.advance();
            self.expect(")")?;
            return Ok(Literal::Float(number));
        }
        self.expected(ExpectedSyntax::QuotedDecimal)
    }

    /// What follows `fold`: `[D].C(s, t)`. With no `.C`, it means the first constructor.
    fn fold(&mut self, start: Span) -> ParseResult<K> {
        let Type::Data(ty) = self.type_in_brackets()? else {
            return Err(Located::new(start, ParseError::FoldWithoutDataType));
        };
        let (data, constructor) = if self.accept(".") { self.constructor()? } else { (ty.id, 0) };
        if data != ty.id {
            return Err(Located::new(self.since(start), ParseError::FoldWithOtherConstructor));
        }
        Ok(K::Fold { ty, constructor, fields: self.list("(", ")", Self::term)? })
    }

    /// What follows `rec`: `[n => A](t, s, (n, y) => u)`.
    fn recursor(&mut self) -> ParseResult<K> {
        let motive = self.motive()?;
        let on = self.after("(", Self::term)?;
        let zero = self.after(",", Self::term)?;
        self.expect(",")?;
        let (previous, step) = self.scoped(|this| {
            let var = this.after("(", Self::binder)?;
            let previous = this.after(",", Self::binder)?;
            this.expect(")")?;
            Ok((previous, Branch { var, body: this.after("=>", Self::term)? }))
        })?;
        self.expect(")")?;
        Ok(K::Rec { motive, on, zero, previous, step })
    }

    /// `[n => A]`
    fn motive(&mut self) -> ParseResult<(Var, Type)> {
        self.scoped(|this| {
            let var = this.after("[", Self::binder)?;
            let ty = this.after("=>", Self::ty)?;
            this.expect("]")?;
            Ok((var, ty))
        })
    }

    /// What follows `fix` in the paper's `fix[n => τ]((n, y) => t)`. It is read as
    /// `let fix[n] { def y(): τ = t } in y()`.
    fn anonymous_fix(&mut self, span: Span) -> ParseResult<K> {
        let (index, result) = self.motive()?;
        self.expect("(")?;
        let index_in_body = self.after("(", Self::identifier)?;
        self.bind_to(index_in_body, index);
        let name = self.after(",", Self::binder)?;
        self.expect(")")?;
        let body = Body::Visible(self.after("=>", Self::term)?);
        self.expect(")")?;
        let signature = Signature::plain(Vec::new(), result);
        let function =
            Function { name, type_params: Vec::new(), signature, erasable: Vec::new(), body, library: false, span };
        let group = Group { index: Some(index), functions: vec![function] };
        Ok(K::Fix(Arc::new(group), Term::call(name, Vec::new(), Vec::new(), span)))
    }
}
