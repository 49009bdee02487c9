//! Variables, substitution, free variables, and the comparison of types.

use ferritic_source::Span;
use ferritic_systemfr::syntax::{
    Mentions, Origin, Rewriter, Substitution, Term, TermKind, Type, Var, alpha_equal, let_type,
};
use ferritic_systemfr::text::Printer;

use crate::{last_function, parse};

fn types(first: &str, second: &str) -> [Type; 2] {
    let program = parse(&format!("trusted def f(first: {first}, second: {second}): Unit"));
    let params = &last_function(&program).signature.params;
    [params[0].ty.clone(), params[1].ty.clone()]
}

#[test]
fn a_refreshed_variable_is_another_one_of_the_same_name_and_origin() {
    for origin in [Origin::Written, Origin::Temporary, Origin::Loop, Origin::Invariant, Origin::Checker, Origin::Guess]
    {
        let var = Var::with_origin("x", origin);
        let refreshed = var.refresh();
        assert_ne!(refreshed, var);
        assert_eq!((refreshed.name, refreshed.origin()), (var.name, origin));
    }
}

#[test]
fn substitution_does_not_capture() {
    let program = parse("def f(x: Int): Top = fun (y: Int) => x + y");
    let function = last_function(&program);
    let lambda = function.body.term().unwrap();
    let TermKind::Lambda(params, _) = lambda.kind() else { panic!("{lambda:?} is not a lambda") };
    let (x, y) = (function.signature.params[0].var, params[0].var);

    let substituted = Substitution::of_term(x, Term::var(y, Span::default())).term(lambda);

    assert_eq!(Printer::new(&program).term(&substituted), "fun (y: Int) => y'2 + y");
    assert_eq!(Vec::from_iter(Mentions::of_term(&substituted).vars), [y]);
}

#[test]
fn a_let_type_binds_inside_the_terms_of_the_type() {
    let program = parse("trusted def f(x: Int): {y: Int | x < y}");
    let signature = &last_function(&program).signature;
    let bound = let_type(signature.params[0].var, &Term::int(5, Span::default()), &signature.result);
    assert_eq!(Printer::new(&program).ty(&bound), r#"{y: Int | (let x = 5 in x < y) because "postcondition"}"#);
}

#[test]
fn alpha_equality_ignores_only_the_names_of_bound_variables() {
    let [left, right] = types("(a: Int, b: Int) -> {r: Int | a < r}", "(x: Int, y: Int) -> {z: Int | x < z}");
    assert!(alpha_equal(&left, &right));
    let [left, right] = types("(a: Int, b: Int) -> {r: Int | a < r}", "(x: Int, y: Int) -> {z: Int | y < z}");
    assert!(!alpha_equal(&left, &right));
}

#[test]
fn a_shape_ignores_refinements_but_not_forms() {
    let [left, right] = types("(Nat, Set[{x: Int | x < 0}])", "(Int, Set[Int])");
    assert!(left.same_shape(&right));
    let [left, right] = types("Set[Int]", "Bag[Int]");
    assert!(!left.same_shape(&right));
}
