//! Plans patterns. A variable that a pattern binds to a mutable part of its subject is an alias of that part.
//!
//! So in `case Pair(left, _) => left.n = 1`, the write goes to the subject. What a custom extractor gives could be any
//! part of the subject, so it may be read but not written to.

use ferritic_frontend::tree::walk::{subpatterns, substitute};
use ferritic_frontend::tree::{Expr, Pattern, PatternKind, Type, VariableId};
use ferritic_source::Span;

use super::Analysis;
use super::aliases::{Provenance, RootBinding, TrackedValue};
use crate::errors::EffectFreeCode;
use crate::state::places::{ObjectPlace, PlaceStep, Root};
use crate::state::plan::{PlannedPattern, Value};

impl Analysis<'_> {
    /// The value that patterns take apart, as a reference if its parts can be written to.
    pub(super) fn subject(&mut self, scrutinee: &Expr) -> TrackedValue {
        let value = self.value(scrutinee);
        if matches!(value, TrackedValue::Reference(..)) || !self.mutability.is_mutable(value.ty()) {
            return value;
        }
        let owner = self.save(value);
        self.saved(owner, scrutinee.span)
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, subject: &TrackedValue) -> PlannedPattern {
        let mut values = Vec::new();
        self.match_against(pattern, subject, &mut values);
        PlannedPattern { source: pattern.clone(), values }
    }

    /// Binds the variables of the pattern, and adds the plan of each expression in it to `values`.
    fn match_against(&mut self, pattern: &Pattern, subject: &TrackedValue, values: &mut Vec<Value>) {
        let Pattern { kind, ty, span } = pattern;
        let matched = self.part_of_subject(subject, PlaceStep::Cast, ty, *span);
        match kind {
            PatternKind::Bind(variable, inner) => {
                self.bind_to_subject(*variable, subject, *span);
                self.match_against(inner, subject, values);
            }
            PatternKind::Constructor(parts) => {
                let Type::Class(class, args) = ty else { unreachable!("a constructor pattern has a class") };
                let declared = &self.program[*class];
                for (at, part) in parts.iter().enumerate() {
                    let field_type = substitute(&declared.fields[at].ty, &declared.type_params, args);
                    let field = self.part_of_subject(&matched, PlaceStep::Field(*class, at), &field_type, *span);
                    self.match_against(part, &field, values);
                }
            }
            PatternKind::Tuple(parts) => {
                let Type::Tuple(types) = ty else { unreachable!("a tuple pattern has a tuple type") };
                for (at, part) in parts.iter().enumerate() {
                    let component = self.part_of_subject(&matched, PlaceStep::Project(at), &types[at], *span);
                    self.match_against(part, &component, values);
                }
            }
            PatternKind::Equals(value) => values.push(self.without_effects(value, EffectFreeCode::Pattern)),
            PatternKind::Alternatives(options) => {
                for option in options {
                    self.match_against(option, subject, values);
                }
            }
            PatternKind::Extractor { subject: argument, call, result, succeeded, parts } => {
                self.bind_to_unknown_part(*argument, self.provenance(subject));
                // The extractor may also give objects that it has from elsewhere.
                let mut source = self.provenance(subject);
                source.within.extend(self.provenance_alone(call).within);
                let mut binders = vec![*result];
                for part in parts.iter().flat_map(|(_, part)| subpatterns(part)) {
                    if let PatternKind::Bind(variable, _) = part.kind {
                        binders.push(variable);
                    }
                }
                for binder in binders {
                    self.bind_to_unknown_part(binder, source.clone());
                }
                values.push(self.without_effects(call, EffectFreeCode::Extractor));
                values.push(self.without_effects(succeeded, EffectFreeCode::Extractor));
                for (value, part) in parts {
                    values.push(self.without_effects(value, EffectFreeCode::Extractor));
                    self.match_against(part, &TrackedValue::Computed(Value::unit(*span), source.clone()), values);
                }
            }
            PatternKind::Wildcard | PatternKind::TypeTest => {}
        }
    }

    /// The owners that the value of some code may share objects with, as far as they are there before it runs.
    fn provenance_alone(&mut self, code: &Expr) -> Provenance {
        let before = self.walk.aliases.clone();
        let (_, value) = self.in_new_block(|this| this.value(code));
        let owners = self.walk.aliases.owners_of(&self.provenance(&value));
        self.walk.aliases = before;
        let older = owners.into_iter().filter(|(root, _)| self.walk.aliases.bindings.contains_key(root));
        Provenance { within: older.map(|(root, kinds)| (ObjectPlace::of(root), kinds)).collect(), ..Default::default() }
    }

    /// A reference to a part of the subject, if that part is mutable and the subject's own place is known. Otherwise
    /// only the provenance of what this gives is of use.
    fn part_of_subject(&mut self, subject: &TrackedValue, step: PlaceStep, ty: &Type, span: Span) -> TrackedValue {
        if !matches!(subject, TrackedValue::Reference(..)) || !self.mutability.is_mutable(ty) {
            return TrackedValue::Computed(Value::unit(span), self.provenance(subject));
        }
        TrackedValue::Reference(self.reference_into(subject.clone(), step, ty), ty.clone(), span)
    }

    fn bind_to_subject(&mut self, variable: VariableId, subject: &TrackedValue, span: Span) {
        let ty = &self.program[variable].ty;
        if let TrackedValue::Reference(reference, ..) = self.part_of_subject(subject, PlaceStep::Cast, ty, span) {
            self.walk.declared_owners.remove(&variable);
            self.walk.aliases.bindings.insert(Root::Variable(variable), RootBinding::Alias(reference));
        } else {
            self.bind_to_unknown_part(variable, self.provenance(subject));
        }
    }

    /// Such a variable is taken to hold each of its objects twice, so that any write through it is refused.
    fn bind_to_unknown_part(&mut self, variable: VariableId, of: Provenance) {
        let kinds = self.mutability.kinds_in(&self.program[variable].ty);
        if !kinds.is_empty() {
            self.make_owner(variable, &Provenance::inexact(of.within, kinds));
        }
    }
}
