// expect: rejected
// why: A copy shares an object, and so the state which that has captured.
import stainless.lang._

case class Counter(var n: BigInt)

def run(): Unit = {
  val counter = Counter(0)
  object View { def get: BigInt = counter.n }
  val copy = freshCopy(View) // error: copying a value that may hold `View`
  counter.n = 1
  assert(copy.get == 0)
}
