// expect: rejected
// why: A runtime library may keep the sharing within a copy, so no write relies on its being gone.
import stainless.lang._

case class Counter(var n: BigInt)
case class Both(left: Counter, right: Counter)

def run(): Unit = {
  val counter = Counter(0)
  val copy = freshCopy(Both(counter, counter))
  copy.left.n = 1 // error: two parts of `copy` may be the same
  assert(copy.right.n == 0)
}
