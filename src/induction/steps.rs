//! The pieces from which proofs by induction are written.

use ferritic_systemfr::syntax::{
    Function, Primitive, Program, Rewriter, SizeOf, Substitution, Term, TermKind as K, Type, Var,
};

pub(crate) fn is_recursive(program: &Program, name: Var) -> bool {
    program.place(name).is_some_and(|(group, _)| group.index.is_some())
}

/// Puts type arguments and arguments in place of a function's parameters.
pub(crate) fn instance(function: &Function, types: &[Type], args: &[Term]) -> Substitution {
    let mut instance = Substitution::of_types(&function.type_params, types);
    function.signature.params.iter().zip(args).for_each(|(param, arg)| instance.set_term(param.var, arg.clone()));
    instance
}

/// A measure of a value, and the values just below it, each with the condition under which it exists.
pub(crate) fn smaller(program: &Program, value: &Term, ty: &Type) -> Option<(Term, Vec<(Term, Term)>)> {
    let site = value.span();
    if let Type::Int | Type::Bits(_) = ty.unrefined() {
        let (zero, below) = (Term::number(ty, 0, site), value.clone().minus(Term::number(ty, 1, site)));
        let is_positive = zero.clone().binary(Primitive::Less, value.clone());
        return Some((Term::conditional(is_positive.clone(), value.clone(), zero, site), vec![(is_positive, below)]));
    }
    let data = ty.as_data()?;
    let mut parts = Vec::new();
    for case in 0..program.data(data.id).constructors.len() {
        let fields = program.fields(data, case)?.into_iter().enumerate().filter(|(_, field)| field.ty.same_shape(ty));
        parts.extend(fields.map(|(at, _)| (value.clone().is(data.id, case), value.clone().field(data.id, case, at))));
    }
    (!parts.is_empty()).then(|| (Term::new(K::Size(SizeOf::Whole, value.clone()), site), parts))
}

pub(crate) fn after(steps: Vec<Term>, result: Term) -> Term {
    steps.into_iter().rfold(result, |rest, step| Term::bind(Var::fresh("_"), Some(Type::Unit), step, rest))
}

pub(crate) fn when(condition: Term, step: Term) -> Term {
    let site = step.span();
    Term::conditional(condition, step, Term::unit(site), site)
}

/// Whether a function may be called so: the refinements of its parameters' types, then its `require`s.
pub(crate) fn precondition(function: &Function, types: &[Type], args: &[Term]) -> Term {
    fn refinements(value: &Term, ty: &Type) -> Term {
        let Type::Refine(refinement) = ty else { return Term::bool(true, value.span()) };
        let (param, condition) = &**refinement;
        refinements(value, &param.ty).and(Substitution::of_term(param.var, value.clone()).term(&condition.holds))
    }
    let (mut instance, signature) = (instance(function, types, args), &function.signature);
    let typed = args.iter().zip(&signature.params).map(|(arg, param)| refinements(arg, &instance.ty(&param.ty)));
    let typed = typed.fold(Term::bool(true, function.span), Term::and);
    signature.requires.iter().map(|condition| instance.term(&condition.holds)).fold(typed, Term::and)
}

/// Calls a lemma where its precondition holds.
pub(crate) fn invoked(lemma: &Function, types: &[Type], args: Vec<Term>) -> Term {
    let applies = precondition(lemma, types, &args);
    let call = Term::call(lemma.name, types.to_vec(), args, lemma.span);
    when(applies, Term::bind(Var::fresh("_"), None, call, Term::unit(lemma.span)))
}
