//! Where a data type and its type parameters occur in its own fields, and what follows from that.
//!
//! The paper's "Strict Positivity of a Type Variable in a Type" asks that something occur nowhere to the left of an
//! arrow. A type that is strictly positive in itself can be built and taken apart with no index. One that is strictly
//! positive in a parameter merely holds values of it, so a `List[Nat]` is also a `List[Int]`. All of this is worked out
//! once for each family, before any function is checked.

use rustc_hash::FxHashMap;

use super::{Constructor, DataId, DataType, Item, Mentions, Program, Subset, Type, Var, alpha_equal};

/// What is known of each data type of a program.
#[derive(Debug)]
pub struct Polarities {
    by_type: FxHashMap<DataId, Polarity>,
}

#[derive(Debug)]
struct Polarity {
    /// The family occurs only strictly positively in its own fields.
    positive: bool,
    /// For each type parameter, whether it occurs only strictly positively.
    strict_in: Vec<bool>,
    /// Some member of the family has an invariant.
    has_invariants: bool,
    /// Some constructor of the family hides a type.
    hides_types: bool,
    /// The family treats all type arguments alike. An invariant or a constructor that fixes a type argument might not,
    /// and nor might a field that passes a type parameter to a type that does not.
    parametric: bool,
}

/// That whose occurrences are being looked for.
#[derive(Clone, Copy)]
enum Subject {
    TypeVar(Var),
    Family(DataId),
}

impl Subject {
    fn is_among(self, program: &Program, mentions: &Mentions) -> bool {
        match self {
            Subject::TypeVar(var) => mentions.type_vars.contains(&var),
            Subject::Family(family) => program.family_is_among(family, mentions),
        }
    }
}

impl Polarities {
    /// Each type starts out with every good property, and loses those that its fields contradict.
    pub(super) fn of(program: &Program) -> Polarities {
        let mut polarities = Polarities { by_type: FxHashMap::default() };
        for (id, data) in program.all_data() {
            let strict_in = vec![true; data.type_params.len()];
            polarities.by_type.insert(
                id,
                Polarity { positive: true, strict_in, has_invariants: false, hides_types: false, parametric: true },
            );
        }
        for item in program.items() {
            if let Item::Family(members) = item {
                polarities.analyse_parameters(program, members);
                polarities.analyse_family(program, members);
            }
        }
        polarities
    }

    pub fn is_positive(&self, id: DataId) -> bool {
        self.by_type[&id].positive
    }

    pub fn has_invariants(&self, id: DataId) -> bool {
        self.by_type[&id].has_invariants
    }

    pub fn hides_types(&self, id: DataId) -> bool {
        self.by_type[&id].hides_types
    }

    /// Whether a larger type for one parameter gives a larger data type.
    pub fn is_covariant(&self, id: DataId, param: usize) -> bool {
        let polarity = &self.by_type[&id];
        polarity.positive && polarity.parametric && polarity.strict_in.get(param) == Some(&true)
    }

    /// Whether `size` counts every value of the type parameter that a value of the data type holds. It does not count
    /// those that lie in a function or in a collection.
    pub fn size_counts_all(&self, program: &Program, id: DataId, param: usize) -> bool {
        self.is_covariant(id, param) && size_counts_fields(program, id, &mut Vec::new())
    }

    /// Whether looking at a value of `actual` can tell if it is in `expected`, which has the same shape. It cannot if
    /// they differ in an index, under an arrow, or in a type argument whose values the data type does not merely hold.
    pub fn is_observable(&self, program: &Program, actual: &Type, expected: &Type) -> bool {
        let (actual, expected) = (actual.unrefined(), expected.unrefined());
        if alpha_equal(actual, expected) {
            return true;
        }
        match actual {
            Type::Data(actual) => expected.as_data().is_some_and(|data| self.is_observable_data(program, actual, data)),
            Type::Pi(_) | Type::Poly(..) | Type::Forall(_) => false,
            Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => true,
            Type::String | Type::Top | Type::Var(_) | Type::Equal(..) => true,
            Type::Sigma(_)
            | Type::Sum(_)
            | Type::Refine(_)
            | Type::Subset(_)
            | Type::Set(_)
            | Type::Bag(_)
            | Type::Map(_)
            | Type::Array(_) => {
                let parts = actual.paired_parts(expected).unwrap_or_default();
                parts.iter().all(|(actual, expected)| self.is_observable(program, actual, expected))
            }
        }
    }

    fn is_observable_data(&self, program: &Program, actual: &DataType, expected: &DataType) -> bool {
        let polarity = &self.by_type[&actual.id];
        if actual.index.is_some() || expected.index.is_some() || !polarity.positive {
            return false;
        }
        let is_uniform = program.data(actual.id).constructors.iter().all(Constructor::is_uniform);
        actual.args.iter().zip(&expected.args).enumerate().all(|(param, (actual, expected))| {
            if alpha_equal(actual, expected) {
                return true;
            }
            is_uniform && polarity.strict_in[param] && self.is_observable(program, actual, expected)
        })
    }

    /// The members of a family pass their parameters to each other, so one parameter that is not strictly positive may
    /// spoil another. This goes round until nothing changes.
    fn analyse_parameters(&mut self, program: &Program, members: &[DataId]) {
        let mut changed = true;
        while changed {
            changed = false;
            for &id in members {
                let definition = program.data(id);
                for param in 0..definition.type_params.len() {
                    let is_strict = |constructor| self.is_strict_in(program, constructor, param);
                    if self.by_type[&id].strict_in[param] && !definition.constructors.iter().all(is_strict) {
                        self.polarity_mut(id).strict_in[param] = false;
                        changed = true;
                    }
                }
            }
        }
    }

    /// Whether a constructor's fields are strictly positive in what it puts for one type parameter.
    fn is_strict_in(&self, program: &Program, constructor: &Constructor, param: usize) -> bool {
        let Some(arg) = constructor.result.get(param) else { return true };
        // A constructor that fixes the argument is there at one type, and gone at a larger one.
        let mut others = constructor.result.iter().enumerate().filter(|(at, _)| *at != param);
        let Type::Var(var) = *arg else { return false };
        if others.any(|(_, other)| Mentions::of_type(other).type_vars.contains(&var)) {
            return false;
        }
        constructor.declared_fields().iter().enumerate().all(|(at, field)| {
            if constructor.hides_field(at) {
                !Mentions::of_type(&field.ty).type_vars.contains(&var)
            } else {
                self.spos(program, Subject::TypeVar(var), &field.ty)
            }
        })
    }

    fn analyse_family(&mut self, program: &Program, members: &[DataId]) {
        let family = Subject::Family(program.data(members[0]).family);
        let constructors = || members.iter().flat_map(|id| &program.data(*id).constructors);
        let fields = || constructors().flat_map(Constructor::declared_fields);
        let hides_types = constructors().any(|constructor| constructor.hidden.is_some());
        let may_be_revealed = hides_types && constructors().any(|it| self.may_equate(program, family, it));
        let positive = !may_be_revealed && fields().all(|field| self.spos(program, family, &field.ty));
        let has_invariants = members.iter().any(|id| program.data(*id).invariant.is_some());
        let parametric = !has_invariants
            && !hides_types
            && constructors().all(Constructor::is_uniform)
            && fields().all(|field| self.is_parametric_field(program, &field.ty));
        for &id in members {
            let polarity = self.polarity_mut(id);
            polarity.positive = positive;
            polarity.has_invariants = has_invariants;
            polarity.hides_types = hides_types;
            polarity.parametric = parametric;
        }
    }

    /// Whether a `typecase` might learn that a hidden type is made of the family itself, which could then stand to the
    /// left of an arrow. That takes a constructor that fixes a type argument, with the family on one side or the other.
    fn may_equate(&self, program: &Program, family: Subject, constructor: &Constructor) -> bool {
        let has_family = |types: &[Type]| types.iter().any(|ty| family.is_among(program, &Mentions::of_type(ty)));
        let fixes_arguments = |id: DataId| {
            let own = Type::data(id, Vec::new());
            let mut within = program.types_within(&own).into_iter().filter_map(Type::as_data);
            within
                .any(|data| program.data(data.id).constructors.iter().any(|it| !it.is_uniform() || it.hidden.is_some()))
        };
        let mut pending: Vec<&Type> = constructor.declared_fields().iter().map(|field| &field.ty).collect();
        while let Some(ty) = pending.pop() {
            if ty.as_data().is_some_and(|data| has_family(&data.args) && fixes_arguments(data.id)) {
                return true;
            }
            pending.extend(ty.direct_parts());
        }
        has_family(&constructor.result)
    }

    /// Whether a field has no type variable, or else mentions only data types that treat all type arguments alike.
    fn is_parametric_field(&self, program: &Program, ty: &Type) -> bool {
        let mentions = Mentions::of_type(ty);
        let is_parametric = |id: DataId| self.by_type[&id].parametric || program.data(id).type_params.is_empty();
        mentions.type_vars.is_empty() || mentions.data.iter().all(|(id, _)| is_parametric(*id))
    }

    fn polarity_mut(&mut self, id: DataId) -> &mut Polarity {
        self.by_type.get_mut(&id).expect("each member of a family is a data type of the program")
    }

    /// The paper's `spos`: the subject occurs in the type only strictly positively, if at all.
    fn spos(&self, program: &Program, subject: Subject, ty: &Type) -> bool {
        let is_absent = |ty: &Type| !subject.is_among(program, &Mentions::of_type(ty));
        let is_absent_from_term = |term| !subject.is_among(program, &Mentions::of_term(term));
        let spos = |ty| self.spos(program, subject, ty);
        if is_absent(ty) {
            return true;
        }
        match ty {
            Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => true,
            Type::String | Type::Top | Type::Var(_) => true,
            Type::Refine(refinement) => {
                let (param, requirement) = &**refinement;
                spos(&param.ty) && is_absent_from_term(&requirement.holds)
            }
            // The intersection over all indices goes through a refinement, but not through a union or a `∃`.
            Type::Subset(subset) => {
                is_absent(&Type::Subset(Subset { base: Type::Top, ..Subset::clone(subset) }.into()))
                    && spos(&subset.base)
            }
            Type::Pi(signature) => {
                signature.params.iter().all(|param| is_absent(&param.ty))
                    && signature.requires.iter().all(|precondition| is_absent_from_term(&precondition.holds))
                    && spos(&signature.result)
            }
            Type::Forall(forall) => {
                let (param, body) = &**forall;
                is_absent(&param.ty) && spos(body)
            }
            Type::Poly(_, inner) | Type::Set(inner) | Type::Bag(inner) | Type::Array(inner) => spos(inner),
            Type::Sigma(parts) => parts.iter().all(|part| spos(&part.ty)),
            Type::Sum(parts) | Type::Map(parts) => parts.iter().all(spos),
            Type::Data(data) => {
                let polarity = &self.by_type[&data.id];
                // A quantifier over a type parameter is to it what the left of an arrow is.
                let holds_args = polarity.positive && !program.ranges_over_params(data.id);
                let mut args = data.args.iter().zip(&polarity.strict_in);
                data.index.iter().all(is_absent_from_term)
                    && args.all(|(arg, is_strict)| is_absent(arg) || (*is_strict && holds_args && spos(arg)))
            }
            // The subject occurs in one of the two terms.
            Type::Equal(..) => false,
        }
    }
}

/// `visited` holds the data types that have been looked into, so that a recursive type is looked into once.
fn size_counts_fields(program: &Program, id: DataId, visited: &mut Vec<DataId>) -> bool {
    if visited.contains(&id) {
        return true;
    }
    visited.push(id);
    let mut fields = program.data(id).constructors.iter().flat_map(|constructor| &constructor.fields);
    fields.all(|field| size_counts_type_vars(program, &field.ty, visited))
}

/// Whether `size` reaches every place where a value of the type holds a value of a type variable.
fn size_counts_type_vars(program: &Program, ty: &Type, visited: &mut Vec<DataId>) -> bool {
    if Mentions::of_type(ty).type_vars.is_empty() {
        return true;
    }
    match ty.unrefined() {
        Type::Var(_) => true,
        Type::Sigma(parts) => parts.iter().all(|part| size_counts_type_vars(program, &part.ty, visited)),
        Type::Data(data) => {
            data.args.iter().all(|arg| size_counts_type_vars(program, arg, visited))
                && size_counts_fields(program, data.id, visited)
        }
        Type::Pi(_) | Type::Forall(_) | Type::Poly(..) | Type::Sum(_) => false,
        Type::Set(_) | Type::Bag(_) | Type::Map(_) | Type::Array(_) => false,
        // The type variable occurs only inside a term, where it is not looked into.
        Type::Unit | Type::Bool | Type::Nat | Type::Int | Type::Bits(_) | Type::Real | Type::Float(_) => false,
        Type::String | Type::Top | Type::Refine(_) | Type::Subset(_) | Type::Equal(..) => false,
    }
}
