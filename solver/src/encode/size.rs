//! `size`, as a recursive function that is built in.

use ferritic_systemfr::syntax::{SizeOf, Type};

use super::agenda::Job;
use super::knowledge::Subject;
use super::{Encoded, Encoder, Stop};
use crate::error::Unsupported;
use crate::formula::{Expr, Op, Presence, Sort, SortKind};

impl Encoder<'_> {
    /// `declared` is the type that a data definition gives to the place where the value lies.
    pub(super) fn size(&mut self, of: SizeOf, value: Expr, declared: Option<&Type>) -> Encoded {
        let declared = declared.map(Type::unrefined);
        let zero = self.formulas.number(Sort::INT, 0);
        if of == SizeOf::Spine && matches!(declared, Some(Type::Var(_))) {
            return Ok(zero);
        }
        match self.formulas.kind(value) {
            SortKind::Int => Ok(self.formulas.absolute(value)),
            SortKind::Tuple(parts) => {
                let count = parts.len();
                let types = |at: usize| match declared {
                    Some(Type::Sigma(components)) => Some(&components[at].ty),
                    _ => None,
                };
                self.size_of_fields(of, value, 0, 0, (0..count).map(types))
            }
            SortKind::Sum(_) => self.by_constructor(value, |this, side| {
                let declared = match declared {
                    Some(Type::Sum(sides)) => Some(&sides[side]),
                    _ => None,
                };
                this.size_of_fields(of, value, side, 1, [declared])
            }),
            SortKind::Data(..) if self.formulas.sorts.is_huge(self.formulas.sort(value)) => {
                Err(Stop::Unsupported(Unsupported::GrowingTypeArguments))
            }
            SortKind::Data(..) => {
                let size = self.size_atom(of, value);
                if let Some(expanded) = self.knowledge.get(&Subject::Expansion(size)) {
                    return Ok(expanded);
                }
                let is_record = self.formulas.sorts.variants(self.formulas.sort(value)).len() == 1;
                if (is_record || self.known_constructor(value).is_some()) && self.may_inline() {
                    return self.inlining(|this| this.unfold_size(size));
                }
                self.schedule(Job::Size(size));
                Ok(size)
            }
            SortKind::Var(_) | SortKind::Top => Ok(self.size_atom(of, value)),
            _ => Ok(zero),
        }
    }

    fn size_atom(&mut self, of: SizeOf, value: Expr) -> Expr {
        let size = self.formulas.node(Op::Size(of), &[value], Sort::INT);
        let zero = self.formulas.number(Sort::INT, 0);
        // The simplifier would take this for granted.
        let natural = self.formulas.node(Op::LessEqual, &[zero, size], Sort::BOOL);
        self.state(natural);
        size
    }

    fn size_of_fields<'t>(
        &mut self,
        of: SizeOf,
        value: Expr,
        constructor: usize,
        own: u32,
        declared: impl IntoIterator<Item = Option<&'t Type>>,
    ) -> Encoded {
        let mut total = self.formulas.number(Sort::INT, own);
        for (at, declared) in declared.into_iter().enumerate() {
            let field = self.field(value, constructor, at);
            let size = self.size(of, field, declared)?;
            total = self.formulas.add(total, size);
        }
        Ok(total)
    }

    pub(super) fn unfold_size(&mut self, size: Expr) -> Encoded {
        let value = self.formulas.args(size)[0];
        let (Op::Size(of), &SortKind::Data(id, _)) = (self.formulas.op(size), self.formulas.kind(value)) else {
            unreachable!("only the sizes of data are unfolded");
        };
        let variants = self.formulas.sorts.variants(self.formulas.sort(value));
        let constructors = &self.program.data(id).constructors;
        let expanded = self.by_constructor(value, |this, constructor| match variants[constructor].presence {
            Presence::Present => {
                let declared = constructors[constructor].fields.iter().map(|field| Some(&field.ty));
                this.size_of_fields(of, value, constructor, 1, declared)
            }
            Presence::Possible | Presence::Absent => Ok(size),
        })?;
        let defined = self.formulas.equal(size, expanded);
        self.assume(defined)?;
        self.knowledge.set(Subject::Expansion(size), expanded);
        Ok(expanded)
    }
}
