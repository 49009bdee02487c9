//! The core text that each main part of `lower` writes, and the origins of its variables.

use std::collections::BTreeSet;

use ferritic_systemfr::syntax::{Program, Rewriter, Var};

use super::{OPTIONS, ScalaExample, show_core};
use crate::errors::Errors;
use crate::{construction, lower, recursion};

/// The printer needs a program that is in order, so this goes on through `recursion`.
fn core_program(example: &ScalaExample) -> Result<Program, Errors> {
    let mut scala = example.scala.clone();
    construction::add_constructors(&mut scala);
    let (unordered, _) = lower::lower(&scala, example.library(), OPTIONS)?;
    recursion::order(unordered)
}

pub fn core_text(example: &ScalaExample) -> String {
    example.show(core_program(example), |program| show_core(&program))
}

fn assumptions(example: &ScalaExample) -> String {
    example.show(lower::lower(&example.scala, example.library(), OPTIONS), |(_, assumptions)| {
        assumptions.iter().map(|trusted| format!("{}: {}\n", trusted.function, trusted.reason.name())).collect()
    })
}

/// Lists each name that the core program binds, by its origin.
fn origins(example: &ScalaExample) -> String {
    struct Binders(BTreeSet<String>);
    impl Rewriter for Binders {
        fn enter(&mut self, var: Var) -> Var {
            self.0.insert(format!("{:?}: {}\n", var.origin(), var.name));
            var
        }
    }
    let tree = example.without_state().unwrap();
    let (unordered, _) = lower::lower(&tree, example.library(), OPTIONS).unwrap();
    let mut binders = Binders(BTreeSet::new());
    for lowered in &unordered.functions {
        binders.enter(lowered.function.name);
        binders.function(&lowered.function);
    }
    binders.0.into_iter().collect()
}

#[test]
fn lower_classes_become_one_data_type() {
    assert_pass!(
        core_text,
        "
        sealed abstract class Tree[T]
        case class Leaf[T]() extends Tree[T]
        case class Node[T](left: Tree[T], value: T) extends Tree[T]
        object Trees { def top[T](node: Node[T]): T = node.value }
        "
    );
}

#[test]
fn lower_inherited_field_is_read_through_an_accessor() {
    assert_pass!(
        core_text,
        "
        sealed abstract class Animal(val legs: BigInt)
        case class Dog() extends Animal(4)
        case class Bug(pairs: BigInt) extends Animal(pairs * 2)
        "
    );
}

#[test]
fn lower_invariants_of_a_class_and_its_parent() {
    assert_pass!(
        core_text,
        "
        sealed abstract class Amount { def value: BigInt; require(value >= 0) }
        case class Coins(value: BigInt) extends Amount { require(value < 100) }
        "
    );
}

#[test]
fn lower_contracts_move_into_the_signature() {
    assert_pass!(
        core_text,
        "
        import stainless.lang._
        object Sums {
          def sum(n: BigInt): BigInt = {
            val least = BigInt(0)
            require(n >= least)
            decreases(n)
            assert(n > -1)
            if (n == 0) n else n + sum(n - 1)
          }.ensuring(total => total >= n)
        }
        "
    );
}

#[test]
fn lower_dispatch_has_a_branch_for_unknown_subclasses() {
    assert_pass!(
        core_text,
        "
        abstract class Shape { def area: BigInt = { BigInt(0) }.ensuring(_ >= 0) }
        case class Square(side: BigInt) extends Shape { override def area: BigInt = side * side }
        "
    );
}

#[test]
fn lower_laws_are_postconditions() {
    assert_pass!(
        core_text,
        "
        import stainless.annotation._
        sealed trait Step {
          def next(n: BigInt): BigInt
          @law def grows(n: BigInt): Boolean = next(n) > n
        }
        case class One() extends Step { def next(n: BigInt): BigInt = n + 1 }
        "
    );
}

#[test]
fn lower_patterns_become_tests_that_end_in_err() {
    assert_pass!(
        core_text,
        "
        sealed trait Reply
        case class Number(n: BigInt) extends Reply
        case object Silence extends Reply
        object Replies {
          def size(reply: Reply): BigInt = reply match {
            case Number(n) if n > 0 => n
            case Number(0) | Silence => 0
          }
        }
        "
    );
}

#[test]
fn lower_pattern_that_fixes_a_type_argument() {
    assert_pass!(
        core_text,
        "
        sealed trait Code[T]
        case class Number(n: BigInt) extends Code[BigInt]
        object Run { def run[T](code: Code[T]): T = code match { case Number(n) => n } }
        "
    );
}

#[test]
fn lower_local_functions_are_bound_before_their_first_use() {
    assert_pass!(
        core_text,
        "
        object Parity {
          def test(n: BigInt): Boolean = {
            assert(even(0))
            def even(k: BigInt): Boolean = k == 0 || odd(k - 1)
            def odd(k: BigInt): Boolean = k != 0 && even(k - 1)
            even(n)
          }
        }
        "
    );
}

#[test]
fn lower_induction_adds_calls_and_a_measure() {
    assert_pass!(
        core_text,
        "
        import stainless.annotation._
        import stainless.lang._
        object Squares {
          def positive(@induct n: BigInt): Boolean = { require(n >= 0); n * n >= n }.holds
        }
        "
    );
}

#[test]
fn lower_any_has_a_constructor_for_each_simple_type() {
    assert_pass!(
        core_text,
        "
        object Boxes {
          def number(n: BigInt): Any = n
          def pair(n: BigInt): Any = (n, n)
          def back(box: Any): BigInt = box.asInstanceOf[BigInt]
        }
        "
    );
}

#[test]
fn lower_covariant_upcast_rebuilds_the_value() {
    assert_pass!(
        core_text,
        "
        case class Box[+T](content: T)
        object Boxes { def forget(box: Box[Boolean]): Box[Any] = box }
        "
    );
}

#[test]
fn lower_bounded_parameter_has_its_bound_as_a_stand_in() {
    assert_pass!(
        core_text,
        "
        sealed trait Animal
        case class Dog() extends Animal
        case class Cat() extends Animal
        object Zoo {
          def same[T <: Animal](pet: T): T = pet
          def walk(dog: Dog): Dog = same(dog)
        }
        "
    );
}

#[test]
fn lower_operators_fail_or_wrap() {
    assert_pass!(
        core_text,
        "
        import stainless.math._
        object Numbers {
          def strict(n: Int): Int = n + 1
          def loose(n: Int): Int = wrapping { n + 1 }
          def less(x: Double, y: Double): Boolean = x < y
        }
        "
    );
}

#[test]
fn lower_collections_become_primitives() {
    assert_pass!(
        core_text,
        "
        import stainless.lang._
        object Tables {
          def has(n: BigInt): Boolean = Set(n).contains(n)
          def get(table: MutableMap[BigInt, Boolean], key: BigInt): Boolean = table(key)
        }
        "
    );
}

#[test]
fn lower_choices_have_labels_of_their_own() {
    assert_pass!(
        core_text,
        "
        import stainless.lang._
        object Guess {
          def same(n: BigInt): Boolean = choose[BigInt](_ > n) == choose[BigInt](_ > n)
        }
        "
    );
}

#[test]
fn lower_unsupported_code_is_an_error() {
    assert_pass!(
        core_text,
        "
        object Odd {
          def test(box: Any): Boolean = box.isInstanceOf[(BigInt, BigInt)]
          def cast[T](value: T): BigInt = value.asInstanceOf[BigInt]
        }
        "
    );
}

#[test]
fn lower_lists_what_is_trusted() {
    assert_pass!(
        assumptions,
        "
        import stainless.annotation._
        object Trust {
          @extern def now(): BigInt = ???
          def hope(n: BigInt): Unit = assume(n > 0)
        }
        "
    );
}

#[test]
fn lower_variables_record_their_origins() {
    assert_pass!(
        origins,
        "
        import stainless.lang._
        case class Range(size: BigInt) { require(size >= 0) }
        object Sums {
          def sum(range: Range, seen: MutableMap[BigInt, Boolean]): BigInt = {
            var value: BigInt = 0
            while (value < range.size) value += 1
            value + 1 match { case total => total }
          }
        }
        "
    );
}
