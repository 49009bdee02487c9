//! Chooses the uninterpreted function that stands for a piece of code. Z3 takes equal arguments to give equal results,
//! so two pieces may share a symbol only if they compute the same function. Within that rule they share as much as they
//! can, since that is how two calls or two lambdas come to be equal.

use super::closures::{ClosureId, ShapeId};
use super::env::SymbolicBinding;
use super::types::ClosedType;
use super::{Encoded, Encoder};
use crate::error::Inexpressible;
use crate::formula::{Op, SmtExpr, Sort, SymbolId};

/// What an uninterpreted function stands for. Equal meanings get the same [`SymbolId`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum SymbolMeaning {
    /// A named function, which is applied to its captures and then to its arguments.
    Function(Vec<SymbolPart>),
    /// The named function with this symbol as a value, which is a function of its captures.
    FunctionValue(SymbolId),
    /// A lambda, a quantifier, a choice or a branch that cannot be encoded, as a function of its captures.
    Code(Vec<SymbolPart>),
    /// Applies a function value to arguments.
    Apply,
    /// Gives the number of a lambda's shape, so that lambdas of different shapes differ.
    ShapeNumber,
    /// Gives the capture at this place of a lambda with this symbol, so that lambdas with different captures differ.
    Capture(SymbolId, usize),
    /// What a lambda captures in the place of a term that has no value, such as `1 / 0`.
    Undefined,
    /// Whether a value has this type.
    Member(ClosedType),
    /// Whether a function ends on all the arguments that this function type allows.
    Accepts(ClosedType),
    /// Gives a number for the outermost form of a value of `Top`, so that values of different forms differ.
    FormNumber,
    /// The same value, seen at another sort.
    Cast,
    /// What arrays hold out of range.
    ArrayPadding,
    /// The table of an array, given its length and the one value that fills it.
    FilledTable,
}

/// A piece of the description that tells the code behind one symbol from that behind another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SymbolPart {
    Shape(ShapeId),
    /// Picks the function at this place out of a group.
    Place(usize),
    /// A captured value, which is an argument of the symbol.
    Argument,
    /// A type or a top-level function, which no formula can stand for, and so is built into the symbol.
    Fixed(SymbolicBinding),
    /// A number that no other symbol has.
    Unique(usize),
}

/// A closure as a function of its captured values. `x => x + n` is "the code `x => x + _`" applied to `n`.
pub struct LiftedClosure {
    pub parts: Vec<SymbolPart>,
    pub args: Vec<SmtExpr>,
}

impl Encoder<'_> {
    pub(super) fn symbol(&mut self, meaning: SymbolMeaning) -> SymbolId {
        let (index, _) = self.meanings.insert_full(meaning);
        SymbolId(index as u32)
    }

    pub(super) fn meaning(&self, symbol: SymbolId) -> &SymbolMeaning {
        &self.meanings[symbol.0 as usize]
    }

    /// Applies the function with this meaning. `sort` is that of the result.
    pub(super) fn uninterpreted(&mut self, meaning: SymbolMeaning, args: &[SmtExpr], sort: Sort) -> SmtExpr {
        let symbol = self.symbol(meaning);
        self.formulas.node(Op::Symbol(symbol), args, sort)
    }

    /// Splits a closure into the function that its code computes, and the values to which that is applied. Code that
    /// differs only in its types gets the same function, unless its value may depend on them.
    pub(super) fn lift(&mut self, closure: ClosureId) -> Encoded<LiftedClosure> {
        if !self.program.keeps_closures_apart()
            && let Some(captures) = self.captures_of_erased_shape(closure)
            && !self.closure_depends_on_types(closure)
        {
            let shape = self.erased_shape(closure);
            return self.lift_shape(closure, shape, captures);
        }
        self.lift_shape(closure, self.closures.typed_shape(closure), self.closures.captures(closure).to_vec())
    }

    /// What the erased shape of a closure captures, if all of that is variables.
    fn captures_of_erased_shape(&self, closure: ClosureId) -> Option<Vec<SymbolicBinding>> {
        let (code, env) = self.closures.open(closure);
        code.erased(self.program).holes.iter().map(|term| Some(self.lookup(term.as_var()?, &env))).collect()
    }

    /// Even its types do not show where a closure inside a `fix` is defined, so it is kept apart from every other.
    pub(super) fn unique_part_for(&self, capture: SymbolicBinding) -> Option<SymbolPart> {
        let is_recursive = || match capture {
            SymbolicBinding::TopLevel(name) => self.program.place(name).is_some_and(|(group, _)| group.index.is_some()),
            SymbolicBinding::Local(group, _) => self.closures.code(group).group().index.is_some(),
            SymbolicBinding::Value(_) | SymbolicBinding::Type(_) | SymbolicBinding::Unknown => false,
        };
        let is_in_reach = self.program.keeps_closures_apart() && self.program.has_recursive_closures();
        (is_in_reach && is_recursive()).then(|| SymbolPart::Unique(self.meanings.len()))
    }

    pub(super) fn lift_shape(
        &mut self,
        closure: ClosureId,
        shape: ShapeId,
        captures: Vec<SymbolicBinding>,
    ) -> Encoded<LiftedClosure> {
        let mut lifted = LiftedClosure { parts: vec![SymbolPart::Shape(shape)], args: Vec::new() };
        for capture in captures {
            match capture {
                SymbolicBinding::Value(value) => {
                    lifted.parts.push(SymbolPart::Argument);
                    lifted.args.push(value);
                }
                // To capture a local function is to capture its code and all that it captures.
                SymbolicBinding::Local(group, at) => {
                    let inner = self.lift(group)?;
                    lifted.parts.extend(inner.parts);
                    lifted.parts.push(SymbolPart::Place(at));
                    lifted.args.extend(inner.args);
                }
                SymbolicBinding::Type(_) | SymbolicBinding::TopLevel(_) => {
                    lifted.parts.push(SymbolPart::Fixed(capture))
                }
                SymbolicBinding::Unknown => return Err(Inexpressible::FunctionCapturesIndex.into()),
            }
        }
        lifted.parts.extend(self.closures.captures(closure).iter().find_map(|it| self.unique_part_for(*it)));
        Ok(lifted)
    }
}
