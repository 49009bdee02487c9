// expect: invalid
// why: A `require` in a nested block is an assertion, also where that block is flattened.
import stainless.lang._

case class Counter(var n: BigInt)

def share(counter: Counter, parts: BigInt): BigInt = {
  val total = { require(parts > 0); counter.n } // fails: precondition
  counter.n = 0
  total / parts
}
