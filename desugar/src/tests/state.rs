//! The trees that `state` makes: after `members` alone, after `control` alone, and after the whole pass.

use super::ScalaExample;
use crate::state::mutability::Mutability;
use crate::state::{StoredMembers, accessors, control, members};

fn members(example: &ScalaExample) -> String {
    let mut tree = example.scala.clone();
    let stored = StoredMembers::of(&tree);
    let result = members::store_in_fields(&mut tree, &stored).and_then(|()| accessors::vars_to_accessors(&mut tree));
    example.show(result.map_err(|error| vec![error]), |()| example.show_tree(&tree))
}

fn control(example: &ScalaExample) -> String {
    let mut tree = example.scala.clone();
    let result = control::remove_loops_and_returns(&mut tree, &Mutability::of(&example.scala));
    example.show(result.map_err(|error| vec![error]), |()| example.show_tree(&tree))
}

fn state(example: &ScalaExample) -> String {
    example.show(example.without_state(), |tree| example.show_tree(&tree))
}

#[test]
fn members_var_becomes_a_field() {
    assert_pass!(
        members,
        "
        class Counter(start: BigInt) { var count: BigInt = start + 1 }
        object Use { def make = new Counter(0) }
        "
    );
}

#[test]
fn members_abstract_var_becomes_a_getter_and_a_setter() {
    assert_pass!(
        members,
        "
        sealed trait Dial { var level: BigInt }
        case class Doubled(var half: BigInt) extends Dial {
          def level: BigInt = half * 2
          def level_=(value: BigInt): Unit = half = value / 2
        }
        object Use { def reset(dial: Dial): Unit = dial.level = 0 }
        "
    );
}

#[test]
fn members_initialiser_cannot_call_a_method() {
    assert_pass!(
        members,
        "
        class Counter {
          def start: BigInt = 1
          var count: BigInt = start
        }
        "
    );
}

#[test]
fn control_loop_becomes_a_function() {
    assert_pass!(
        control,
        "
        import stainless.lang._
        object Count {
          def down(n: BigInt): Unit = {
            var i = n
            (while (i > 0) { decreases(i); i -= 1 }).invariant(i <= n)
          }
        }
        "
    );
}

#[test]
fn control_rest_moves_into_the_branch_that_does_not_return() {
    assert_pass!(
        control,
        "
        object Sign {
          def abs(n: BigInt): BigInt = {
            if (n >= 0) return n
            -n
          }
        }
        "
    );
}

#[test]
fn control_loop_that_returns_has_the_postcondition_of_its_function() {
    assert_pass!(
        control,
        "
        object Search {
          def root(n: BigInt): BigInt = {
            var i: BigInt = 0
            while (i < n) { if (i * i == n) return i; i += 1 }
            BigInt(0)
          }.ensuring(found => found >= 0)
        }
        "
    );
}

#[test]
fn state_variable_gets_versions_across_branches() {
    assert_pass!(
        state,
        "
        object Clamp {
          def clamp(n: BigInt): BigInt = {
            var x = n
            if (x < 0) x = 0
            x + 1
          }
        }
        "
    );
}

#[test]
fn state_function_gives_back_what_it_writes() {
    assert_pass!(
        state,
        "
        import stainless.lang._
        case class Counter(var n: BigInt)
        object Clock {
          def tick(c: Counter): Unit = { c.n += 1 }.ensuring(_ => c.n > old(c).n)
          def read(c: Counter): BigInt = { tick(c); c.n }
        }
        "
    );
}

#[test]
fn state_write_through_an_alias_reaches_the_owner() {
    assert_pass!(
        state,
        "
        case class Counter(var n: BigInt)
        case class Pair(left: Counter, right: Counter)
        object Clock {
          def reset(pair: Pair): BigInt = {
            val first = pair.left
            first.n = 0
            pair.left.n
          }
        }
        "
    );
}

#[test]
fn state_second_try_repeats_a_write_in_a_shared_place() {
    assert_pass!(
        state,
        "
        case class Counter(var n: BigInt)
        case class Holder(counter: Counter)
        object Clock {
          def reset(): BigInt = {
            val counter = Counter(1)
            val holder = Holder(counter)
            counter.n = 0
            holder.counter.n
          }
        }
        "
    );
}

#[test]
fn state_aliasing_and_captures_are_refused() {
    assert_pass!(
        state,
        "
        case class Counter(var n: BigInt)
        object Clock {
          def copy(from: Counter, to: Counter): Unit = to.n = from.n + 1
          def twice(c: Counter): Unit = copy(c, c)
          def later(): BigInt = { var n: BigInt = 0; val pair = (() => n, true); n = 1; pair._1() }
        }
        "
    );
}
