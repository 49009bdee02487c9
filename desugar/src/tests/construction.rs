//! The constructors that `construction` writes, and the early reads and unasked calls that it refuses.

use super::ScalaExample;
use crate::construction;

fn constructors(example: &ScalaExample) -> String {
    let mut tree = example.scala.clone();
    construction::add_constructors(&mut tree);
    example.show_tree(&tree)
}

fn refusals(example: &ScalaExample) -> String {
    example.show(construction::check(&mut example.scala.clone(), example.library()), |_| "accepted\n".into())
}

#[test]
fn constructors_run_arguments_parents_and_the_body_in_order() {
    assert_pass!(
        constructors,
        "
        sealed abstract class Shape(val sides: BigInt) { val corners: BigInt = sides + 0 }
        sealed trait Named { assert(true) }
        case class Prism(n: BigInt) extends Shape(n + 2) with Named {
          require(n > 2)
          val edges: BigInt = n * 3
          val kind: BigInt = 1
          assert(edges > 6)
        }
        object Use { def make = Prism(3) }
        "
    );
}

#[test]
fn constructors_make_a_val_that_builds_its_class_a_recursion() {
    assert_pass!(super::lower::core_text, "case class Level(n: BigInt) { val next: Level = Level(n + 1) }");
}

#[test]
fn early_reads_in_an_object() {
    assert_pass!(
        refusals,
        "
        object Sizes {
          val area: BigInt = width * 2
          val width: BigInt = 3
        }
        "
    );
}

#[test]
fn early_reads_through_an_override() {
    assert_pass!(
        refusals,
        "
        sealed abstract class Shape {
          def side: BigInt
          val area: BigInt = side * side
        }
        case class Square() extends Shape {
          val side: BigInt = 3
        }
        "
    );
}

#[test]
fn early_reads_of_finished_instances_and_in_lambdas_are_accepted() {
    assert_pass!(
        refusals,
        "
        sealed abstract class Chain { def length: BigInt }
        case class End() extends Chain { val length: BigInt = 0 }
        case class Link(rest: Chain) extends Chain {
          val later: () => BigInt = () => length
          val length: BigInt = rest.length + 1
        }
        "
    );
}

#[test]
fn early_reads_through_other_objects() {
    assert_pass!(
        refusals,
        "
        sealed abstract class Side(val opposite: Side)
        case object Port extends Side(Starboard)
        case object Starboard extends Side(Port)
        object Ship { val first: Crew = Crew(1); val size: BigInt = 7 }
        case class Crew(n: BigInt)
        object Crew { val most: BigInt = Ship.size }
        "
    );
}

#[test]
fn unasked_calls_that_may_fail_or_not_end() {
    assert_pass!(
        refusals,
        r#"
        import stainless.lang._
        case class Key(n: Int) { override def hashCode: Int = { require(n != 0); 10 / n } }
        case class Echo(n: Int) { override def toString: String = s"${(this, n)}" }
        object Use { def keys = Set(Key(0)) }
        "#
    );
}
