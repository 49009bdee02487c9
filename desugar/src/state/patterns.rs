//! Threads patterns. A variable that a pattern binds to a mutable part of its subject is an alias of that part.
//!
//! So in `case Pair(left, _) => left.n = 1`, the write goes to the subject. What a custom extractor gives could be any
//! part of the subject, so it may be read but not written to.

use ferritic_frontend::tree::walk::{subpatterns, substitute};
use ferritic_frontend::tree::{Expr, Pattern, PatternKind, Type, VariableId};
use ferritic_source::Span;

use super::Threading;
use super::aliases::{Provenance, RootBinding, TrackedValue};
use super::places::{PlaceStep, Root};
use crate::build;
use crate::errors::EffectFreeCode;

impl Threading<'_> {
    /// The value that patterns take apart, as a reference if its parts can be written to.
    pub(super) fn subject(&mut self, scrutinee: &Expr) -> TrackedValue {
        let value = self.value(scrutinee);
        if matches!(value, TrackedValue::Reference(..)) || !self.mutability.is_mutable(value.ty()) {
            return value;
        }
        let owner = self.save(value);
        self.saved(owner, scrutinee.span)
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern, subject: &TrackedValue) -> Pattern {
        let ty = self.mutability.threaded(&pattern.ty);
        let span = pattern.span;
        let matched = self.part_of_subject(subject, PlaceStep::Cast, &ty, span);
        let kind = match &pattern.kind {
            PatternKind::Bind(variable, inner) => {
                self.bind_to_subject(*variable, subject, span);
                PatternKind::Bind(*variable, self.pattern(inner, subject).into())
            }
            PatternKind::Constructor(parts) if let Type::Class(class, args) = &ty => {
                let mut threaded = Vec::new();
                for (at, part) in parts.iter().enumerate() {
                    let declared = &self.output[*class];
                    let field_type = substitute(&declared.fields[at].ty, &declared.type_params, args);
                    let field = self.part_of_subject(&matched, PlaceStep::Field(*class, at), &field_type, span);
                    threaded.push(self.pattern(part, &field));
                }
                PatternKind::Constructor(threaded)
            }
            PatternKind::Tuple(parts) if let Type::Tuple(types) = &ty => {
                let mut threaded = Vec::new();
                for (at, part) in parts.iter().enumerate() {
                    let component = self.part_of_subject(&matched, PlaceStep::Project(at), &types[at], span);
                    threaded.push(self.pattern(part, &component));
                }
                PatternKind::Tuple(threaded)
            }
            PatternKind::Equals(value) => {
                PatternKind::Equals(self.without_effects(value, EffectFreeCode::Pattern).into())
            }
            PatternKind::Alternatives(options) => {
                PatternKind::Alternatives(options.iter().map(|option| self.pattern(option, subject)).collect())
            }
            PatternKind::Extractor { subject: argument, call, result, succeeded, parts } => {
                let mut binders = vec![*argument, *result];
                for part in parts.iter().flat_map(|(_, part)| subpatterns(part)) {
                    if let PatternKind::Bind(variable, _) = part.kind {
                        binders.push(variable);
                    }
                }
                for binder in binders {
                    self.bind_to_unknown_part(binder, subject);
                }
                let call = self.without_effects(call, EffectFreeCode::Extractor).into();
                let succeeded = self.without_effects(succeeded, EffectFreeCode::Extractor).into();
                let mut threaded = Vec::new();
                for (value, part) in parts {
                    let value = self.without_effects(value, EffectFreeCode::Extractor);
                    threaded.push((value, self.pattern(part, &untracked(span))));
                }
                PatternKind::Extractor { subject: *argument, call, result: *result, succeeded, parts: threaded }
            }
            PatternKind::Wildcard | PatternKind::TypeTest | PatternKind::Constructor(_) | PatternKind::Tuple(_) => {
                pattern.kind.clone()
            }
        };
        Pattern { kind, ty, span }
    }

    /// A reference to a part of the subject, if that part is mutable and the subject's own place is known.
    fn part_of_subject(&mut self, subject: &TrackedValue, step: PlaceStep, ty: &Type, span: Span) -> TrackedValue {
        if !matches!(subject, TrackedValue::Reference(..)) || !self.mutability.is_mutable(ty) {
            return untracked(span);
        }
        TrackedValue::Reference(self.reference_into(subject.clone(), step, ty), ty.clone(), span)
    }

    fn bind_to_subject(&mut self, variable: VariableId, subject: &TrackedValue, span: Span) {
        let ty = self.output[variable].ty.clone();
        if let TrackedValue::Reference(reference, ..) = self.part_of_subject(subject, PlaceStep::Cast, &ty, span) {
            self.aliases.bindings.insert(Root::Variable(variable), RootBinding::Alias(reference));
        } else {
            self.bind_to_unknown_part(variable, subject);
        }
    }

    /// Such a variable is taken to hold each of its objects twice, so that any write through it is refused.
    fn bind_to_unknown_part(&mut self, variable: VariableId, subject: &TrackedValue) {
        let kinds = self.mutability.kinds_in(&self.output[variable].ty);
        if !kinds.is_empty() {
            self.make_owner(variable, &Provenance::inexact(self.provenance(subject).within, kinds));
        }
    }
}

/// Stands for a subject that has no place to track. Its code is never read.
fn untracked(span: Span) -> TrackedValue {
    TrackedValue::fresh(build::unit(span))
}
