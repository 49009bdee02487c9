// expect: valid
// why: A `require` at the start of the body is a precondition.
import stainless.lang._

case class Counter(var n: BigInt)

def share(counter: Counter, parts: BigInt): BigInt = {
  require(parts > 0)
  val total = { require(parts > 0); counter.n }
  counter.n = 0
  total / parts
}
