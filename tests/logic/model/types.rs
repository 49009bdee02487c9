//! The values of a type: a test for any type, and a list for a finite one.

use std::rc::Rc;

use itertools::Itertools;

use super::values::{Tag, Value};
use super::{Model, Run, Stop};
use crate::syntax::{Constructor, Data, Operator, Term, Type, Var};

const MOST_MEMBERS: usize = 300;
/// No claim has an index this high.
const LONGEST_CHAIN: usize = 4;

impl Model {
    pub(super) fn contains(&mut self, ty: &Type, value: &Value) -> Run<bool> {
        self.step()?;
        Ok(match (ty, value) {
            (Type::Top, _) | (Type::Unit, Value::Unit) | (Type::Bool, Value::Bool(_)) => true,
            (Type::Int, Value::Int(_)) | (Type::Nat, Value::Int(0..)) => true,
            (Type::Between(low, high), Value::Int(number)) => (low..=high).contains(&number),
            (Type::Pair(var, first, second), Value::Pair(parts)) => {
                self.contains(first, &parts[0])? && self.contains_at(*var, &parts[0], second, &parts[1])?
            }
            (Type::Sum(left, right), Value::Side(side, value)) => self.contains([left, right][*side], value)?,
            (Type::Function(var, domain, result), Value::Function(function)) => {
                self.all(domain, |this, argument| match function.result(argument) {
                    Some(found) => this.contains_at(*var, argument, result, found),
                    None if function.is_table() => Ok(false),
                    // Erased code may well work outside the domain that it was written for.
                    None => Err(Stop::Open),
                })?
            }
            (Type::Set(element), Value::Set(elements)) => self.filter(elements.clone(), element)? == *elements,
            (Type::Data(data, args), Value::Data(constructor, fields)) => {
                self.builds(*data, args, *constructor, fields)?
            }
            (Type::Chain(index), _) => is_chain(value, self.natural(index)?),
            (Type::Refine(var, base, holds), _) => {
                self.contains(base, value)? && self.with(*var, value, |this| this.is_true(holds))?
            }
            (Type::Equal(left, right), Value::Unit) => self.binary(Operator::Equal, left, right)? == Value::Bool(true),
            (Type::Forall(var, domain, body), _) => {
                self.all(domain, |this, at| this.contains_at(*var, at, body, value))?
            }
            (Type::Singleton(base, only), _) if self.contains(base, value)? => {
                let only = self.value(only)?;
                self.equal(value, &only)?
            }
            (Type::Intersection(left, right), _) => self.contains(left, value)? && self.contains(right, value)?,
            (Type::Union(left, right), _) => self.contains(left, value)? || self.contains(right, value)?,
            (Type::Exists(var, domain, body), _) => {
                !self.all(domain, |this, at| Ok(!this.contains_at(*var, at, body, value)?))?
            }
            (Type::Where(var, base, proposition), _) => {
                self.contains(base, value)? && self.with(*var, value, |this| this.is_inhabited(proposition))?
            }
            (Type::Judgement(term, ty), Value::Unit) => {
                let subject = self.value(term)?;
                self.contains(ty, &subject)?
            }
            (Type::Complement(ty), _) => !self.contains(ty, value)?,
            (Type::If(..) | Type::IfInhabited(..) | Type::Match(..), _) => {
                self.in_branch(ty, |this, branch| this.contains(branch, value))?
            }
            (Type::Image(..), _) => self.members(ty)?.contains(value),
            (Type::Preimage(function, result, among), _) => {
                self.contains(among, value)? && {
                    let found = self.value(function)?.apply(value)?;
                    self.contains(result, &found)?
                }
            }
            _ => false,
        })
    }

    /// In order, with none twice.
    pub(super) fn members(&mut self, ty: &Type) -> Run<Vec<Value>> {
        let mut candidates = self.candidates(ty)?;
        candidates.sort();
        candidates.dedup();
        // The test for an image asks for its members.
        if matches!(ty, Type::Image(..)) { Ok(candidates) } else { self.filter(candidates, ty) }
    }

    /// A list that has all the members of the type.
    fn candidates(&mut self, ty: &Type) -> Run<Vec<Value>> {
        self.step()?;
        Ok(match ty {
            Type::Int | Type::Nat | Type::Top | Type::Complement(_) => return Err(Stop::Open),
            Type::Bottom => Vec::new(),
            // A `forall` type is only asked whether it has a value, and its body holds `()` or nothing.
            Type::Unit | Type::Equal(..) | Type::Judgement(..) | Type::Forall(..) => vec![Value::Unit],
            Type::Bool => vec![Value::Bool(false), Value::Bool(true)],
            Type::Between(low, high) => (*low..=*high).map(Value::Int).collect(),
            Type::Pair(var, first, second) => {
                let rows = self.members_at_each(*var, first, second)?.into_iter();
                let pairs = rows.flat_map(|(first, seconds)| seconds.into_iter().map(move |it| [first.clone(), it]));
                pairs.map(|parts| Value::Pair(Rc::new(parts))).collect()
            }
            Type::Sum(left, right) => {
                let sides = [self.members(left)?, self.members(right)?].into_iter().enumerate();
                sides.flat_map(|(side, all)| all.into_iter().map(move |it| Value::Side(side, it.into()))).collect()
            }
            Type::Function(var, domain, result) => self.functions(*var, domain, result)?,
            Type::Set(element) => at_most(self.members(element)?.into_iter().powerset().map(Value::Set))?,
            Type::Data(data, args) => self.data(*data, args)?,
            Type::Chain(_) => chains(LONGEST_CHAIN),
            Type::Refine(_, base, _) | Type::Where(_, base, _) => self.members(base)?,
            Type::Preimage(_, _, among) => self.members(among)?,
            Type::Intersection(left, right) => match self.members(left) {
                Err(Stop::Open) => self.members(right)?,
                members => members?,
            },
            Type::Singleton(base, only) => match self.value(only) {
                // The term is run only to compare it with a value of the base.
                Err(Stop::Fails) if self.members(base).is_ok_and(|members| members.is_empty()) => Vec::new(),
                only => vec![only?],
            },
            Type::Union(left, right) => [self.members(left)?, self.members(right)?].concat(),
            Type::Exists(var, domain, body) => {
                self.members_at_each(*var, domain, body)?.into_iter().flat_map(|(_, members)| members).collect()
            }
            Type::If(..) | Type::IfInhabited(..) | Type::Match(..) => self.in_branch(ty, Model::members)?,
            Type::Image(function, domain, among) => {
                let function = self.value(function)?;
                let results = self.members(domain)?.iter().map(|it| function.apply(it)).collect::<Run<_>>()?;
                self.filter(results, among)?
            }
        })
    }

    fn functions(&mut self, var: Var, domain: &Type, result: &Type) -> Run<Vec<Value>> {
        self.lists_functions = true;
        let (arguments, choices): (Vec<_>, Vec<_>) = self.members_at_each(var, domain, result)?.into_iter().unzip();
        let mut functions: Vec<Value> = self.known_closures.iter().cloned().collect();
        // Leaves out the closures of other types, of which the test would not be sure.
        functions.retain(|closure| arguments.iter().all(|argument| closure.apply(argument).is_ok()));
        for results in at_most(choices.into_iter().multi_cartesian_product())? {
            let results: Vec<_> = arguments.iter().cloned().zip(results).collect();
            functions.extend((0..self.tables).map(|number| Value::function(Tag::Table(number), results.clone())));
        }
        Ok(functions)
    }

    fn data(&mut self, data: Data, args: &[Type]) -> Run<Vec<Value>> {
        use Constructor as C;
        let bare = |constructor| vec![Value::Data(constructor, Vec::new())];
        let mut around = |constructor, field: &Type| -> Run<Vec<Value>> {
            Ok(self.members(field)?.into_iter().map(|it| Value::Data(constructor, vec![it])).collect())
        };
        Ok(match data {
            Data::Opt => [bare(C::No), around(C::Yes, &args[0])?].concat(),
            Data::Sink => around(C::Sink, &Type::function(args[0].clone(), Type::Bool))?,
            Data::Only => around(C::Only, &args[0])?,
            Data::Tag => [around(C::OfBool, &Type::Bool)?, bare(C::OfBit), bare(C::OfInt)].concat(),
            Data::Same => bare(C::Refl),
            // A claim can only test an item, so two hidden types show all that more would.
            Data::Pack => {
                let mut packs = Vec::new();
                for hidden in [Type::Unit, Type::Bool] {
                    let tests = self.members(&Type::function(hidden.clone(), Type::Bool))?;
                    let pairs = self.members(&hidden)?.into_iter().cartesian_product(tests);
                    packs.extend(pairs.map(|(item, test)| Value::Data(C::Pack, vec![item, test])));
                }
                packs
            }
        })
    }

    /// Whether a constructor on these fields gives a value of the data type.
    fn builds(&mut self, data: Data, args: &[Type], constructor: Constructor, fields: &[Value]) -> Run<bool> {
        use Constructor as C;
        match (data, constructor) {
            (Data::Opt, C::No) => Ok(true),
            (Data::Opt, C::Yes) => self.contains(&args[0], &fields[0]),
            (Data::Sink, C::Sink) => self.contains(&Type::function(args[0].clone(), Type::Bool), &fields[0]),
            (Data::Only, C::Only) => Ok(self.members(&args[0])? == fields),
            (Data::Tag, _) if let Some(fixed) = constructor.fixed_argument() => self.are_equal(&fixed, &args[0]),
            (Data::Same, C::Refl) => self.are_equal(&args[0], &args[1]),
            (Data::Pack, C::Pack) => Ok(fields[1].apply(&fields[0]).is_ok()),
            _ => Ok(false),
        }
    }

    /// Types are equal if they have one shape and the same values.
    fn are_equal(&mut self, left: &Type, right: &Type) -> Run<bool> {
        if [left, right].into_iter().any(|ty| matches!(ty, Type::Int | Type::Nat)) {
            return Ok(left == right);
        }
        Ok(left.shape() == right.shape() && self.members(left)? == self.members(right)?)
    }

    fn in_branch<T>(&mut self, ty: &Type, run: impl FnOnce(&mut Model, &Type) -> Run<T>) -> Run<T> {
        let branch = match ty {
            Type::If(test, then, otherwise) => [otherwise, then][usize::from(self.is_true(test)?)],
            Type::IfInhabited(test, then, otherwise) => [otherwise, then][usize::from(self.is_inhabited(test)?)],
            Type::Match(number, zero, var, above) => match self.natural(number)? {
                0 => zero,
                number => return self.with(*var, &Value::Int(number - 1), |this| run(this, above)),
            },
            _ => unreachable!("only these types have branches"),
        };
        run(self, branch)
    }

    fn natural(&mut self, term: &Term) -> Run<i64> {
        Some(self.number(term)?).filter(|number| *number >= 0).ok_or(Stop::Fails)
    }

    fn is_inhabited(&mut self, ty: &Type) -> Run<bool> {
        Ok(!self.members(ty)?.is_empty())
    }

    fn contains_at(&mut self, var: Var, at: &Value, ty: &Type, value: &Value) -> Run<bool> {
        self.with(var, at, |this| this.contains(ty, value))
    }

    /// Each member of `domain`, with the members of `ty` when `var` has that value.
    fn members_at_each(&mut self, var: Var, domain: &Type, ty: &Type) -> Run<Vec<(Value, Vec<Value>)>> {
        let row = |this: &mut Model, at: Value| Ok((at.clone(), this.with(var, &at, |this| this.members(ty))?));
        self.members(domain)?.into_iter().map(|at| row(self, at)).collect()
    }

    fn all(&mut self, ty: &Type, mut holds: impl FnMut(&mut Model, &Value) -> Run<bool>) -> Run<bool> {
        self.members(ty)?.iter().try_fold(true, |so_far, member| Ok(so_far && holds(self, member)?))
    }

    fn filter(&mut self, values: Vec<Value>, ty: &Type) -> Run<Vec<Value>> {
        values
            .into_iter()
            .filter_map(|it| self.contains(ty, &it).map(|is_in| is_in.then_some(it)).transpose())
            .collect()
    }
}

fn at_most<T>(all: impl Iterator<Item = T>) -> Run<Vec<T>> {
    Some(all.take(MOST_MEMBERS + 1).collect_vec()).filter(|some| some.len() <= MOST_MEMBERS).ok_or(Stop::Open)
}

/// At index 0 the rest of a chain may be any value.
fn is_chain(value: &Value, index: i64) -> bool {
    match value {
        Value::Data(Constructor::End, _) => true,
        Value::Data(Constructor::Link, fields) => index == 0 || is_chain(&fields[1], index - 1),
        _ => false,
    }
}

/// The chains of up to so many links, which end properly or in a `()`.
fn chains(links: usize) -> Vec<Value> {
    let mut all = vec![Value::Data(Constructor::End, Vec::new()), Value::Unit];
    if links > 0 {
        let longer = [false, true].into_iter().cartesian_product(chains(links - 1));
        all.extend(longer.map(|(item, rest)| Value::Data(Constructor::Link, vec![Value::Bool(item), rest])));
    }
    all
}
