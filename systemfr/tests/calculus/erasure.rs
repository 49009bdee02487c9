//! What erasure removes, and what it keeps.

use ferritic_systemfr::erase::erase;
use ferritic_systemfr::text::Printer;

use crate::{last_function, parse};

/// The erased body of the last function.
fn erased(text: &str) -> String {
    let program = parse(text);
    let body = last_function(&program).body.term().unwrap();
    Printer::new(&program).term(&erase(&program, body))
}

#[test]
fn types_indices_and_proofs_go() {
    let program = "def f(g: forall n: Nat. Int): Top = fun (x: Nat) => (inst(g, x), refl[x, x])";
    assert_eq!(erased(program), "fun (x: Top) => (g, ())");
}

#[test]
fn an_erasable_argument_goes_with_the_let_that_only_it_used() {
    let program = "
        def g(erasable bound: Int, x: Int): Int = x
        def f(x: Int): Int = let bound = x * x in let next = x + 1 in g(bound, next)";
    assert_eq!(erased(program), "let next = x + 1 in g(next)");
}
