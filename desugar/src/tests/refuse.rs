//! What each pass of `refuse` says about a program that it turns away, and about a similar one that it lets through.

use std::collections::BTreeSet;

use ferritic_frontend::tree::Expr;
use ferritic_frontend::tree::walk::{children, preorder};

use super::ScalaExample;
use crate::hierarchy::Hierarchies;
use crate::refuse;

fn accepted((): ()) -> String {
    "accepted\n".into()
}

fn endless_types(example: &ScalaExample) -> String {
    example.show(refuse::endless_types(&example.scala, &Hierarchies::of(&example.scala)), accepted)
}

/// For an accepted program, this lists the ghost code.
fn ghosts(example: &ScalaExample) -> String {
    let mut warnings = Vec::new();
    let mut scala = example.scala.clone();
    let result = refuse::ghosts(&mut scala, example.library(), &mut warnings);
    let shown = example.show(result, |()| {
        let bodies = scala.functions().filter_map(|(_, function)| function.body.as_ref());
        let real_parts =
            |part| if matches!(part, &Expr { is_ghost: true, .. }) { Vec::new() } else { children(&scala, part) };
        let parts = bodies.flat_map(|body| preorder(body, real_parts));
        let pieces: BTreeSet<_> = parts.filter(|part| part.is_ghost).map(|part| part.span).collect();
        pieces.into_iter().map(|piece| format!("ghost code: `{}`\n", example.sources.text(piece))).collect()
    });
    shown + &example.show_messages("warning", &warnings)
}

fn comparisons(example: &ScalaExample) -> String {
    let scala = &example.with_ghosts_marked();
    let mut warnings = Vec::new();
    let result = refuse::comparisons(
        scala,
        &Hierarchies::of(scala),
        &crate::state::StoredMembers::of(scala),
        example.library(),
        &mut warnings,
    )
    .map(drop);
    example.show(result, accepted) + &example.show_messages("warning", &warnings)
}

#[test]
fn endless_types_own_argument() {
    assert_pass!(
        endless_types,
        "
        trait Ranked[T]
        case class Card(rank: BigInt) extends Ranked[Card]
        "
    );
}

#[test]
fn endless_types_through_another_class() {
    assert_pass!(
        endless_types,
        "
        trait Paired[T]
        case class Key() extends Paired[Lock]
        case class Lock() extends Paired[Key]
        "
    );
}

#[test]
fn endless_types_other_argument_is_accepted() {
    assert_pass!(
        endless_types,
        "
        trait Ranked[T]
        case class Card(next: Ranked[BigInt]) extends Ranked[BigInt]
        "
    );
}

#[test]
fn ghosts_flow_into_real_values() {
    assert_pass!(
        ghosts,
        "
        import stainless.annotation._
        object Bank {
          def fee(@ghost audit: BigInt): BigInt = audit + 1
          def copy(@ghost audit: BigInt): BigInt = { val real = audit; 0 }
        }
        "
    );
}

#[test]
fn ghosts_in_contracts_and_statements_are_found() {
    assert_pass!(
        ghosts,
        "
        import stainless.annotation._
        object Bank {
          def pay(amount: BigInt, @ghost limit: BigInt): BigInt = {
            require(amount > 0)
            require(amount <= limit)
            @ghost val left = limit - amount
            if (left == 0) assert(amount == limit)
            amount
          }
        }
        "
    );
}

#[test]
fn ghosts_tested_by_a_pattern_are_a_warning() {
    assert_pass!(
        ghosts,
        "
        import stainless.annotation._
        case class Account(@ghost audited: Boolean)
        object Bank {
          def fee(account: Account): BigInt = account match {
            case Account(true) => 0
            case _ => 1
          }
        }
        "
    );
}

#[test]
fn comparisons_that_the_jvm_decides_otherwise() {
    assert_pass!(
        comparisons,
        "
        class Plain(val n: BigInt)
        case class Point(x: Double)
        object Compare {
          def plain(a: Plain, b: Plain) = assert(a == b)
          def arrays(a: Array[Int]) = (b: Array[Int]) => a == b
          def floats(a: Point, b: Point) = a == b
        }
        "
    );
}

#[test]
fn comparisons_through_generic_code() {
    assert_pass!(
        comparisons,
        "
        import stainless.collection._
        class Plain(val n: BigInt)
        object Compare {
          def search(all: List[Plain], one: Plain) = all.contains(one)
          def turn(all: List[Plain]) = all.reverse
        }
        "
    );
}

#[test]
fn comparisons_of_functions_and_in_ghost_code_are_accepted() {
    assert_pass!(
        comparisons,
        "
        import stainless.annotation._
        object Compare {
          def functions(f: Int => Int, g: Int => Int) = f == g
          @ghost def arrays(a: Array[Int], b: Array[Int]) = a == b
        }
        "
    );
}
