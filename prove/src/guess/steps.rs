//! The pieces from which ferritic writes its own proofs. A step is a term of type `Unit` that calls lemmas, and so
//! tells the solver what they state.

use ferritic_systemfr::syntax::{
    Function, InductionCases, Program, Rewriter, SizeOf, SmallerValue, Substitution, Term, TermKind as K, Type, Var,
    integer_measure, smaller_values,
};

pub fn is_recursive(program: &Program, name: Var) -> bool {
    program.place(name).is_some_and(|(group, _)| group.index.is_some())
}

/// Puts type arguments and arguments in place of a function's parameters.
pub fn instance(function: &Function, types: &[Type], args: &[Term]) -> Substitution {
    let mut instance = Substitution::of_types(&function.type_params, types);
    function.signature.params.iter().zip(args).for_each(|(param, arg)| instance.set_term(param.var, arg.clone()));
    instance
}

/// The measure of an induction on a value, and the values just below it, if there are any.
pub fn induction_on(program: &Program, value: &Term, ty: &Type) -> Option<(Term, Vec<SmallerValue>)> {
    let smaller = smaller_values(program.data_table(), value, ty, InductionCases::All)?;
    if smaller.is_empty() {
        return None;
    }
    let size = || Term::new(K::Size(SizeOf::Whole, value.clone()), value.span());
    Some((integer_measure(value, ty).unwrap_or_else(size), smaller))
}

/// Takes the steps, and then gives the result.
pub fn after(steps: Vec<Term>, result: Term) -> Term {
    steps.into_iter().rfold(result, |rest, step| Term::bind(Var::fresh("_"), Some(Type::Unit), step, rest))
}

/// Takes a step only where a condition holds.
pub fn when(condition: Term, step: Term) -> Term {
    let site = step.span();
    Term::conditional(condition, step, Term::unit(site), site)
}

/// Whether a function may be called so: the refinements of its parameters' types, then its `require`s.
pub fn precondition(function: &Function, types: &[Type], args: &[Term]) -> Term {
    let (mut instance, signature) = (instance(function, types, args), &function.signature);
    let typed = args.iter().zip(&signature.params).map(|(arg, param)| instance.ty(&param.ty).refinements_on(arg));
    let typed = typed.fold(Term::bool(true, function.span), Term::and);
    signature.requires.iter().map(|condition| instance.term(&condition.holds)).fold(typed, Term::and)
}

/// Calls a lemma where its precondition holds.
pub fn invoked(lemma: &Function, types: &[Type], args: Vec<Term>) -> Term {
    let applies = precondition(lemma, types, &args);
    let call = Term::call(lemma.name, types.to_vec(), args, lemma.span);
    when(applies, Term::bind(Var::fresh("_"), None, call, Term::unit(lemma.span)))
}
