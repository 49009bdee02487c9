//! Instantiates a true quantifier with values that need no match: those that its body compares a variable with, and the
//! simplest of each sort. Without them `forall x. f(x) != f(x)` would never be used, if nothing else applied `f`.

use ferritic_systemfr::syntax::{Float, Literal, Primitive};

use super::env::SymbolicBinding;
use super::matching::PartialMatch;
use super::{Encoded, Encoder};
use crate::formula::{Interner, Op, Presence, SmtExpr, Sort, SortKind};
use crate::tuning;

impl Encoder<'_> {
    /// `body` is the body of the active quantifier at this place, at the constants for its variables.
    pub(super) fn try_sample_values(&mut self, quantifier: usize, body: SmtExpr) -> Encoded<()> {
        let active = &self.quantifiers.active[quantifier];
        let vars = active.vars.clone();
        let unbound_vars = active.unbound_vars.clone();
        let captures = self.closures.captures(active.closure).to_vec();
        let empty = PartialMatch::empty(&vars, SmtExpr::TRUE, self.cost);
        if vars.iter().all(|var| *var == SmtExpr::UNIT) {
            return self.add_match(quantifier, empty);
        }
        let parts = self.formulas.parts(&[body]);
        for (at, &var) in vars.iter().enumerate() {
            let sort = self.formulas.sort(var);
            let mut compared = self.compared_with(var, &parts);
            compared.retain(|value| {
                !self.mentions_any(*value, &vars)
                    && (self.has_only_real_values(sort) || self.is_held(*value, &captures))
            });
            // For several variables that patterns bind, the simplest values would only multiply the matches.
            let is_unbound = unbound_vars.contains(&at);
            let wants_simplest = is_unbound || vars.len() == 1;
            let simplest = if wants_simplest { self.simplest_value(sort, tuning::DEEPEST_SAMPLE_VALUE) } else { None };

            for value in compared {
                self.add_match(quantifier, empty.with_value(at, value, 0))?;
            }
            if let Some(value) = simplest {
                let extra_cost = if is_unbound { 0 } else { tuning::SAMPLE_VALUE_COST };
                self.add_match(quantifier, empty.with_value(at, value, extra_cost))?;
            }
        }
        Ok(())
    }

    /// The other sides of the equations among `parts` that have `var` as one side.
    fn compared_with(&self, var: SmtExpr, parts: &Interner<SmtExpr>) -> Vec<SmtExpr> {
        let mut others = Vec::new();
        for &part in parts {
            let (Op::Equal, &[left, right]) = (self.formulas.op(part), self.formulas.args(part)) else { continue };
            if right == var {
                others.push(left);
            }
            if left == var {
                others.push(right);
            }
        }
        others
    }

    /// Whether a run is sure to hold this value, or can build it: it is made of literals and the quantifier's captures.
    fn is_held(&self, value: SmtExpr, captures: &[SymbolicBinding]) -> bool {
        if captures.contains(&SymbolicBinding::Value(value)) {
            return true;
        }
        let builds =
            matches!(self.formulas.op(value), Op::Literal(_) | Op::Construct(_) | Op::Store | Op::ConstantTable);
        builds && self.formulas.args(value).iter().all(|arg| self.is_held(*arg, captures))
    }

    /// A value that can be built whatever the type variables stand for.
    fn simplest_value(&mut self, sort: Sort, depth: u32) -> Option<SmtExpr> {
        use SortKind as K;
        match self.formulas.sorts.kind(sort) {
            K::Bool => Some(SmtExpr::FALSE),
            K::Int | K::Real | K::Bits(_) => Some(self.formulas.number(sort, 0)),
            K::Float(ty) => Some(self.formulas.literal(Literal::Float(Float::new(*ty, 0.0)))),
            K::String => Some(self.formulas.literal(Literal::String([].into()))),
            K::Set(_) | K::Bag(_) | K::Map(..) => Some(self.formulas.empty(sort)),
            K::Array(_) => self.collection_primitive(Primitive::ArrayOf, &[], sort).ok(),
            K::Tuple(_) | K::Sum(_) | K::Data(..) => self.simplest_constructed(sort, depth),
            K::Var(_) | K::Top | K::Function(..) | K::Boxed(_) | K::Elements(_) => None,
        }
    }

    /// Tries the constructors with the fewest fields first.
    fn simplest_constructed(&mut self, sort: Sort, depth: u32) -> Option<SmtExpr> {
        let variants = self.formulas.sorts.variants(sort);
        let field_depth = depth.checked_sub(1)?;
        let mut present: Vec<usize> =
            (0..variants.len()).filter(|at| variants[*at].presence == Presence::Present).collect();
        present.sort_by_key(|at| variants[*at].fields.len());
        for constructor in present {
            let fields = variants[constructor].fields.iter().map(|field| self.simplest_value(*field, field_depth));
            if let Some(fields) = fields.collect::<Option<Vec<SmtExpr>>>() {
                return Some(self.formulas.construct(sort, constructor, &fields));
            }
        }
        None
    }
}
