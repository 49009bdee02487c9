//! The order and the groups that `recursion` gives to lowered definitions, and the cycles that it refuses.

use super::lower::core_text;

#[test]
fn recursion_puts_callees_first_and_cycles_in_one_fix() {
    assert_pass!(
        core_text,
        "
        object Parity {
          def four: Boolean = even(4)
          def even(n: BigInt): Boolean = isZero(n) || odd(n - 1)
          def odd(n: BigInt): Boolean = !isZero(n) && even(n - 1)
          def isZero(n: BigInt): Boolean = n == 0
        }
        "
    );
}

#[test]
fn recursion_types_what_an_invariant_reaches_on_bare_data() {
    assert_pass!(
        core_text,
        "
        case class Span(from: BigInt, to: BigInt) {
          require(width >= 0)
          def width: BigInt = to - from
          def middle: BigInt = from + width / 2
        }
        "
    );
}

#[test]
fn recursion_refuses_an_invariant_that_builds_an_instance() {
    assert_pass!(
        core_text,
        "
        case class Level(n: BigInt) { require(n == 0 || Level(n - 1).n >= 0) }
        "
    );
}
