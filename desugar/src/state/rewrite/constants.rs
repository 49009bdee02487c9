//! Writes what two states of one object have in common: its class, its `val`s and the lengths of its arrays.
//!
//! A loop or a recursive function proves these facts as a part of its contract. Only of code that ferritic does not see
//! are they assumed, on the ground that the JVM gives no code a way to break them.

use crate::errors::DesugarWarning;
use ferritic_frontend::tree::walk::{nested_types, plain, substitute};
use ferritic_frontend::tree::{
    Annotation, ArrayOperation, ClassId, Collection, Expr, FloatOperation, FunctionId, Intrinsic, Operator, Type,
};
use ferritic_source::Located;

use super::Rewriting;
use crate::build;
use crate::hierarchy::{ClassCase, own_members};
use crate::state::mutability::hides_state;
use crate::state::places::{PlaceStep, Slot, Slots, is_constructor_parameter, is_val};
use crate::state::plan::SameObject;

/// Nothing is said of objects that lie deeper than this, or whose type has more cases, so that the facts stay small.
const MAX_DEPTH: usize = 3;
const MAX_CASES: usize = 16;

/// Why the facts will hold.
#[derive(Clone, Copy, PartialEq)]
pub enum Evidence {
    Proved,
    Assumed,
}

/// How far the walk over an object has got, and what it leaves out.
#[derive(Clone)]
struct Comparison<'a> {
    replaced: &'a Slots,
    evidence: Evidence,
    /// The hierarchies of the objects around this one, by their leaders.
    around: Vec<ClassId>,
    /// A member of the outermost object that is being set.
    except: Option<FunctionId>,
}

impl<'a> Rewriting<'a> {
    /// `None` if there is nothing to say.
    pub(super) fn constants(&mut self, objects: &[SameObject], evidence: Evidence) -> Option<Expr> {
        let mut facts = Vec::new();
        for SameObject { before, after, replaced } in objects {
            if self.mutability.is_mutable(&before.ty) && !replaced.contains(&Slot::Variable) {
                let [before, after] = [before, after].map(|state| self.value(state));
                let [before, after] = [before, after].map(|state| Expr { ty: plain(&state.ty), ..state });
                let after = self.at_class(after, &before.ty);
                facts.extend(self.shared_by(
                    before,
                    after,
                    &Comparison { replaced, evidence, around: Vec::new(), except: None },
                ));
            }
        }
        build::all(facts)
    }

    /// What the setter of an abstract member promises of the subclasses that the program does not contain.
    pub(super) fn constants_of_unknown_cases(&mut self, before: &Expr, after: &Expr, member: FunctionId) -> Vec<Expr> {
        let Type::Class(class, _) = before.ty else { return Vec::new() };
        let around = vec![self.hierarchies.leader(class)];
        let how = Comparison { replaced: &Slots::new(), evidence: Evidence::Proved, around, except: Some(member) };
        let unknown = self.hierarchies.instances(class).into_iter().filter(|case| case.unknown);
        unknown.filter_map(|case| self.shared_in_case(before, after, case, &how)).collect()
    }

    /// Unlike `==`, this holds between a NaN and itself.
    pub(super) fn same_value(&mut self, left: Expr, right: Expr) -> Expr {
        let span = left.span;
        if matches!(left.ty, Type::Float | Type::Double) {
            return self.call_of_intrinsic(
                Intrinsic::Float(FloatOperation::Same),
                vec![left, right],
                &Type::Boolean,
                span,
            );
        }
        build::test(Operator::Equal, vec![left, right])
    }

    fn shared_by(&mut self, before: Expr, after: Expr, how: &Comparison) -> Vec<Expr> {
        if !self.mutability.is_mutable(&before.ty) {
            return vec![self.same_value(after, before)];
        }
        if let Type::Tuple(parts) = &before.ty {
            let parts = (0..parts.len()).map(|at| (build::project(&before, at), build::project(&after, at)));
            return parts.flat_map(|(before, after)| self.shared_by(before, after, how)).collect();
        }
        let Type::Class(class, _) = before.ty else { return Vec::new() };
        if self.source[class].collection() == Some(Collection::Array) {
            let (length, span) = (Intrinsic::Array(ArrayOperation::Length), before.span);
            let int = Type::Bits { width: 32, signed: true };
            let lengths = [after, before].map(|array| self.call_of_intrinsic(length, vec![array], &int, span));
            return vec![build::test(Operator::Equal, lengths.into())];
        }
        let (leader, cases) = (self.hierarchies.leader(class), self.hierarchies.instances(class));
        if how.around.contains(&leader) || self.source[class].collection().is_some() {
            return Vec::new();
        }
        if how.around.len() == MAX_DEPTH || cases.len() > MAX_CASES {
            let class = self.source[class].name.clone();
            let warning = DesugarWarning::ConstantsForgotten { class, depth: MAX_DEPTH, cases: MAX_CASES };
            self.warnings.push(Located::new(before.span, warning));
            return Vec::new();
        }
        let how = Comparison { around: [&how.around[..], &[leader]].concat(), except: None, ..*how };
        cases.into_iter().filter_map(|case| self.shared_in_case(&before, &after, case, &how)).collect()
    }

    /// If the object had this class before then it still has, and the constants of the class.
    fn shared_in_case(&mut self, before: &Expr, after: &Expr, case: ClassCase, how: &Comparison) -> Option<Expr> {
        let Type::Class(class, args) = &before.ty else { return None };
        if !case.unknown && self.has_only_unseen_state(case.class) {
            return None;
        }
        if case.class == *class {
            return build::all(self.shared_members(before, after, case, how));
        }
        let (ty, span) = (self.hierarchies.type_as_instance(case.class, *class, args)?, before.span);
        let compare = |this: &mut Self, before: Expr| {
            let members = |this: &mut Self, after: Expr| {
                build::all(this.shared_members(&before, &after, case, how))
                    .unwrap_or_else(|| build::boolean(true, span))
            };
            this.if_instance(after, &ty, members, build::boolean(false, span))
        };
        Some(self.if_instance(before, &ty, compare, build::boolean(true, span)))
    }

    /// `@extern` code may keep the state of a `@mutable` class where no field shows it. If all the fields were known to
    /// stay then the instance would be, and so would whatever such code tells of it.
    fn has_only_unseen_state(&self, id: ClassId) -> bool {
        let class = &self.source[id];
        class.linearization.iter().any(|ancestor| self.source[*ancestor].annotations.has(Annotation::Mutable))
            && !class.fields.iter().any(|field| field.mutable || hides_state(field))
    }

    /// The other members of a class of the program are functions of its fields.
    fn shared_members(&mut self, before: &Expr, after: &Expr, case: ClassCase, how: &Comparison) -> Vec<Expr> {
        let Type::Class(class, args) = &before.ty else { return Vec::new() };
        let owners = if case.unknown { &self.source[*class].linearization[..] } else { std::slice::from_ref(class) };
        let mut facts = Vec::new();
        for &owner in owners {
            let owner_args = self.hierarchies.args_as(*class, args, owner);
            let owner_type = Type::Class(owner, owner_args.clone());
            for (step, declared) in self.lasting_members(owner, case, how) {
                let ty = substitute(
                    &plain(&self.mutability.threaded(declared)),
                    &self.source[owner].type_params,
                    &owner_args,
                );
                let [before, after] =
                    [before, after].map(|state| self.read_step(build::upcast(state.clone(), &owner_type), step, &ty));
                facts.extend(self.shared_by(before, after, how));
            }
        }
        facts
    }

    /// The members of one class that keep their values or their objects, with their declared types.
    fn lasting_members(&self, owner: ClassId, case: ClassCase, how: &Comparison) -> Vec<(PlaceStep, &'a Type)> {
        let source = self.source;
        let mut members = Vec::new();
        for (at, field) in source[owner].fields.iter().enumerate() {
            let step = PlaceStep::Field(owner, at);
            let keeps_object = self.mutability.is_mutable(&field.ty) && !step.is_redirected(source, how.replaced);
            if !field.mutable || keeps_object {
                members.push((step, &field.ty));
            }
        }
        for (id, member) in own_members(source, owner).filter(|_| case.unknown) {
            let is_set = how
                .except
                .is_some_and(|set| set == id || member.overrides.contains(&set) || source[set].overrides.contains(&id));
            let is_computed_unseen = how.evidence == Evidence::Assumed
                && self.mutability.is_open(id)
                && !member.annotations.has(Annotation::Inline)
                && !self.mutability.is_mutable(&member.result);
            if is_val(source, id) && !is_set && (is_constructor_parameter(source, id) || is_computed_unseen) {
                members.push((PlaceStep::Member(id), &member.result));
            }
        }
        // Only `@extern` code can tell whether a foreign value has changed.
        let is_opaque = |part: &Type| matches!(part, Type::Foreign(_) | Type::IndexedAt(..));
        members.retain(|(_, ty)| {
            !self.hierarchies.types_held_by(ty).into_iter().any(is_opaque)
                || self.mutability.is_mutable(ty) && !nested_types(ty).any(is_opaque)
        });
        members
    }
}
