//! Tells which of two overloads or implicits Scala prefers.
//!
//! Each gets a point if the other could be used wherever it can, and a point if it is defined in a class below the
//! other's. In a draw, one that needs no implicit arguments first wins.

use std::cmp::Ordering;

use ferritic_source::Span;
use itertools::iproduct;

use crate::tree::{ClassId, Owner, Substitution, Type, Variance};
use crate::typer::names::FoundTerms;
use crate::typer::symbols::{Parameter, Passing, Prefix, TermSymbol};
use crate::typer::{Site, Typed, Typer};

#[derive(Clone, Copy)]
pub struct Contender<'t> {
    pub term: TermSymbol,
    pub receiver: Option<&'t Type>,
    /// The position of the parameter list that is compared. With none it counts as a value of its result type.
    pub list: Option<usize>,
}

impl<'a> Typer<'a> {
    /// An implicit or an extension, which is compared by its first parameter list unless that is implicit.
    pub(super) fn contender<'t>(&mut self, found: &'t FoundTerms) -> Contender<'t> {
        let term = found.terms[0];
        let list = (self.first_list_is_implicit(term) == Some(false)).then_some(0);
        Contender { term, receiver: found.receiver_type(), list }
    }

    fn first_list_is_implicit(&mut self, term: TermSymbol) -> Option<bool> {
        Some(self.term_signature(term).ok()??.lists.first()?.syntax.implicit)
    }

    /// `Greater` if `left` is preferred.
    pub(super) fn compare(&mut self, left: Contender, right: Contender, site: Site) -> Ordering {
        let owners = self.compare_owners(left, right, site);
        let weigh = |typer: &mut Self, left, right| {
            let mut point = |left, right| typer.dry_run(|typer| typer.as_specific(left, right, site).unwrap_or(false));
            let types = point(left, right).cmp(&point(right, left));
            (types as i8 + owners as i8).cmp(&0)
        };
        let mut needs_implicits =
            |it: Contender| it.list != Some(0) && self.first_list_is_implicit(it.term) == Some(true);
        let needs = (needs_implicits(left), needs_implicits(right));
        weigh(self, left, right).then_with(|| match needs {
            (true, true) if left.list.is_none() && right.list.is_none() => {
                weigh(self, Contender { list: Some(0), ..left }, Contender { list: Some(0), ..right })
            }
            (left, right) => right.cmp(&left),
        })
    }

    fn compare_owners(&mut self, left: Contender, right: Contender, site: Site) -> Ordering {
        let (Some(left), Some(right)) = (self.owner_of(left), self.owner_of(right)) else { return Ordering::Equal };
        if self.files.is_scala_2(site.span) {
            return self.is_derived_in_scala_2(left, right).cmp(&self.is_derived_in_scala_2(right, left));
        }
        let by_ancestry =
            |typer: &mut Self, left, right| typer.derives_from(left, right).cmp(&typer.derives_from(right, left));
        // An object also counts as its companion class, against an object only if that inherits no implicits.
        let as_companion = |typer: &mut Self, object: ClassId, other: ClassId| {
            let symbol = typer.symbols.class(object);
            let Some(class) = symbol.companion.filter(|_| symbol.is_object) else { return false };
            if !typer.symbols.class(other).is_object {
                return class != other && typer.derives_from(class, other);
            }
            let implicits = typer.implicit_members(&Prefix::Value(typer.enclosing_instance(other, site)), site);
            let symbol = typer.symbols.class(other);
            implicits.len() <= symbol.members.implicits.len()
                && symbol.companion.is_some_and(|other| class != other && typer.derives_from(class, other))
        };
        by_ancestry(self, left, right)
            .then_with(|| as_companion(self, left, right).cmp(&as_companion(self, right, left)))
    }

    /// In Scala 2 an object stands for its companion class on either side.
    fn is_derived_in_scala_2(&mut self, lower: ClassId, upper: ClassId) -> bool {
        let [lowers, uppers] = [lower, upper].map(|class| {
            let symbol = self.symbols.class(class);
            [class, symbol.companion.filter(|_| symbol.is_object).unwrap_or(class)]
        });
        lower != upper
            && iproduct!(lowers, uppers).any(|(lower, upper)| lower != upper && self.derives_from(lower, upper))
    }

    /// The class or the object of which it is a member.
    fn owner_of(&self, contender: Contender) -> Option<ClassId> {
        match contender.term {
            TermSymbol::Function(function) => {
                let symbol = self.symbols.function(function);
                self.scopes[symbol.outer].class.filter(|_| symbol.owner != Owner::Local)
            }
            TermSymbol::Object(class) | TermSymbol::Constructor(class) => {
                let symbol = self.symbols.class(class);
                match *contender.receiver? {
                    Type::Class(receiver, _) if symbol.companion == Some(receiver) => Some(receiver),
                    _ => self.scopes[symbol.outer].class,
                }
            }
            term => self.symbols.declaring_class(term),
        }
    }

    /// Whether `right` could be used wherever `left` can.
    fn as_specific(&mut self, left: Contender, right: Contender, site: Site) -> Typed<bool> {
        // The type parameters of `left` stay fixed, while those of `right` may be chosen to suit.
        let fixed = self.receiver_substitution(left.term, left.receiver);
        let flexible = match self.term_signature(right.term)? {
            Some(_) => self.instantiate(right.term, right.receiver, Vec::new(), Span::default())?.substitution,
            None => self.receiver_substitution(right.term, right.receiver),
        };
        let (Some(left_list), Some(right_list)) = (left.list, right.list) else {
            if left.list.is_some() || right.list.is_some() {
                return Ok(left.list.is_none());
            }
            let (narrow, wide) =
                (self.compared_result(left.term, &fixed)?, self.compared_result(right.term, &flexible)?);
            if self.files.is_scala_2(site.span) {
                return Ok(self.weakly_conforms(&narrow, &wide));
            }
            let (narrow, wide) = (self.as_covariant(&narrow), self.as_covariant(&wide));
            return Ok(self.weakly_conforms(&narrow, &wide));
        };
        let (Some(given), Some(taken)) = (self.term_signature(left.term)?, self.term_signature(right.term)?) else {
            return Ok(false);
        };
        let (given, taken) = (&given.lists[left_list].params, &taken.lists[right_list].params);
        if given.is_empty() {
            return Ok(true);
        }
        if !self.accepts_count(right.term, taken, given) {
            return Ok(false);
        }
        // A repeated parameter takes all the arguments that are left.
        let wide = taken.iter().chain(taken.last().into_iter().cycle());
        Ok(given
            .iter()
            .zip(wide)
            .all(|(narrow, wide)| self.passes_as(&narrow.ty.with_params(&fixed), &wide.ty.with_params(&flexible))))
    }

    /// Scala 3 ranks a `Show[Cat]` above a `Show[Animal]` even for a `Show[-T]`. This turns the order of such arguments
    /// round, by making each the parameter of a function.
    fn as_covariant(&mut self, ty: &Type) -> Type {
        let mut ty = self.constraints.follow(ty).clone();
        let variances = self.part_variances(&ty);
        for (part, variance) in ty.inner_types_mut().zip(variances) {
            match variance {
                Variance::Contravariant => *part = Type::Function(vec![part.clone()], Box::new(Type::Unit)),
                Variance::Covariant => *part = self.as_covariant(part),
                Variance::Invariant => {}
            }
        }
        ty
    }

    /// A given object counts as its parent.
    fn compared_result(&mut self, term: TermSymbol, substitution: &Substitution) -> Typed<Type> {
        if let TermSymbol::Object(object) = term
            && self.symbols.is_given(term)
            && let [(parent, _)] = &self.ancestry(object)?.parents[..]
        {
            return Ok(parent.with_params(substitution));
        }
        Ok(self.term_result(term)?.with_params(substitution))
    }

    /// Whether an argument of one type suits a parameter of the other with no implicit conversion.
    pub(in crate::typer) fn passes_as(&mut self, argument: &Type, param: &Type) -> bool {
        if matches!(self.resolve_head(argument), Type::Function(..))
            && let Some((_, function)) = self.single_method(param)
        {
            return self.is_subtype(argument, &function);
        }
        // Reaching a `BigInt` from an `Int` is a conversion.
        if self.resolve_head(param) == Type::BigInt {
            self.is_subtype(argument, param)
        } else {
            self.weakly_conforms(argument, param)
        }
    }

    /// Whether the parameters `taken` of a method can be passed one argument for each of `given`.
    fn accepts_count(&mut self, method: TermSymbol, taken: &[Parameter<'a>], given: &[Parameter<'a>]) -> bool {
        let repeats = |params: &[Parameter]| params.last().is_some_and(|param| param.passing == Passing::Repeated);
        if !repeats(taken) && (repeats(given) || given.len() > taken.len()) {
            return false;
        }
        taken.iter().skip(given.len()).all(|param| self.may_be_left_out(method, param))
    }
}
