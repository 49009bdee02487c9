//! Strict positivity ("Strict Positivity of a Type Variable in a Type"), for families of named types.

use rustc_hash::FxHashMap;

use crate::syntax::{DataId, Item, Mentions, Program, Type, Var, alpha_equal};

pub(super) struct Polarities(FxHashMap<DataId, Polarity>);

#[derive(Clone)]
pub(super) struct Polarity {
    /// The family occurs only strictly positively in its own fields.
    positive: bool,
    /// For each type parameter, whether it occurs only strictly positively.
    strict_in: Vec<bool>,
    /// Some member of the family has an invariant.
    has_invariants: bool,
    /// Neither an invariant nor a constructor's result can tell apart type arguments that have the same values.
    parametric: bool,
}

#[derive(Clone, Copy)]
enum Subject {
    Var(Var),
    Family(DataId),
}

impl Polarities {
    pub fn of(program: &Program) -> Polarities {
        let optimistic = program.all_data().map(|(id, data)| {
            let strict_in = vec![true; data.type_params.len()];
            (id, Polarity { positive: true, strict_in, has_invariants: false, parametric: true })
        });
        let mut polarities = Polarities(optimistic.collect());
        for item in program.items() {
            if let Item::Family(members) = item {
                polarities.settle(program, members);
            }
        }
        polarities
    }

    fn settle(&mut self, program: &Program, members: &[DataId]) {
        let constructors =
            || members.iter().flat_map(|id| program.data(*id).constructors.iter().map(move |c| (*id, c)));
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (id, constructor) in constructors() {
                for (at, result) in constructor.result.iter().enumerate().take(self[id].strict_in.len()) {
                    let strict = Mentions::of_type(result).type_vars.iter().all(|var| {
                        constructor.fields.iter().all(|field| self.spos(program, Subject::Var(*var), &field.ty))
                    });
                    changed |= !strict && std::mem::take(&mut self.of_mut(id).strict_in[at]);
                }
            }
        }
        let fields = || constructors().flat_map(|(_, constructor)| &constructor.fields);
        let positive =
            fields().all(|field| self.spos(program, Subject::Family(program.data(members[0]).family), &field.ty));
        let has_invariants = members.iter().any(|id| program.data(*id).invariant.is_some());
        let parametric = !has_invariants
            && constructors().all(|(_, constructor)| constructor.is_uniform())
            && fields().all(|field| {
                Mentions::of_type(&field.ty).data.iter().all(|(id, _)| self.is_parametric_in(program, *id, &field.ty))
            });
        for id in members {
            let polarity = self.of_mut(*id);
            (polarity.positive, polarity.has_invariants, polarity.parametric) = (positive, has_invariants, parametric);
        }
    }

    fn of_mut(&mut self, id: DataId) -> &mut Polarity {
        self.0.get_mut(&id).expect("each member of a family is a data type of the program")
    }

    fn is_parametric_in(&self, program: &Program, id: DataId, field: &Type) -> bool {
        self[id].parametric || program.data(id).type_params.is_empty() || Mentions::of_type(field).type_vars.is_empty()
    }

    fn spos(&self, program: &Program, subject: Subject, ty: &Type) -> bool {
        let occurs = |mentions: Mentions| match subject {
            Subject::Var(var) => mentions.type_vars.contains(&var),
            Subject::Family(family) => mentions.data.iter().any(|(id, _)| program.data(*id).family == family),
        };
        let (absent, spos) = (|ty| !occurs(Mentions::of_type(ty)), |ty| self.spos(program, subject, ty));
        if absent(ty) {
            return true;
        }
        match ty {
            Type::Var(_) => true,
            Type::Refine(refinement) => spos(&refinement.0.ty) && !occurs(Mentions::of_term(&refinement.1.holds)),
            Type::Pi(signature) => {
                signature.params.iter().all(|param| absent(&param.ty))
                    && !signature.requires.iter().any(|condition| occurs(Mentions::of_term(&condition.holds)))
                    && spos(&signature.result)
            }
            Type::Forall(all) => absent(&all.0.ty) && spos(&all.1),
            Type::Poly(_, inner) | Type::Set(inner) | Type::Bag(inner) | Type::Array(inner) => spos(inner),
            Type::Sigma(parts) => parts.iter().all(|part| spos(&part.ty)),
            Type::Sum(parts) | Type::Map(parts) => parts.iter().all(spos),
            Type::Data(data) => {
                let polarity = &self[data.id];
                data.args
                    .iter()
                    .zip(&polarity.strict_in)
                    .all(|(arg, strict)| absent(arg) || *strict && polarity.positive && spos(arg))
            }
            _ => false,
        }
    }

    pub fn is_positive(&self, id: DataId) -> bool {
        self[id].positive
    }

    pub fn has_invariants(&self, id: DataId) -> bool {
        self[id].has_invariants
    }

    pub fn is_covariant(&self, id: DataId, param: usize) -> bool {
        self[id].positive && self[id].parametric && self[id].strict_in.get(param) == Some(&true)
    }

    /// Whether `size` counts every value of the type parameter that a value of the data type holds.
    pub fn holds_only_directly(&self, program: &Program, id: DataId, param: usize) -> bool {
        fn is_counted(ty: &Type, program: &Program, seen: &mut Vec<DataId>) -> bool {
            match ty.unrefined() {
                _ if Mentions::of_type(ty).type_vars.is_empty() => true,
                Type::Var(_) => true,
                Type::Sigma(parts) => parts.iter().all(|part| is_counted(&part.ty, program, seen)),
                Type::Data(data) => {
                    data.args.iter().all(|arg| is_counted(arg, program, seen))
                        && has_counted_fields(data.id, program, seen)
                }
                _ => false,
            }
        }
        fn has_counted_fields(id: DataId, program: &Program, seen: &mut Vec<DataId>) -> bool {
            if seen.contains(&id) {
                return true;
            }
            seen.push(id);
            program
                .data(id)
                .constructors
                .iter()
                .flat_map(|constructor| &constructor.fields)
                .all(|field| is_counted(&field.ty, program, seen))
        }
        self.is_covariant(id, param) && has_counted_fields(id, program, &mut Vec::new())
    }

    /// Whether looking at a value of `actual` can tell if it is in `expected`, which has the same shape. It cannot
    /// where they differ in an index, or in a type argument that the values do not merely hold.
    pub fn is_observable(&self, program: &Program, actual: &Type, expected: &Type) -> bool {
        let parts = actual.paired_parts(expected).unwrap_or_default();
        match (actual.unrefined(), expected.unrefined()) {
            (actual, expected) if alpha_equal(actual, expected) => true,
            (Type::Data(have), Type::Data(want)) => {
                let uniform = program.data(have.id).constructors.iter().all(|constructor| constructor.is_uniform());
                let fits = |(at, (actual, expected)): (usize, &(&Type, &Type))| {
                    alpha_equal(actual, expected)
                        || uniform && self[have.id].strict_in[at] && self.is_observable(program, actual, expected)
                };
                have.index.is_none()
                    && want.index.is_none()
                    && self[have.id].positive
                    && parts.iter().enumerate().all(fits)
            }
            (Type::Pi(_) | Type::Poly(..) | Type::Forall(_), _) => false,
            _ => parts.iter().all(|(actual, expected)| self.is_observable(program, actual, expected)),
        }
    }
}

impl std::ops::Index<DataId> for Polarities {
    type Output = Polarity;
    fn index(&self, id: DataId) -> &Polarity {
        &self.0[&id]
    }
}
