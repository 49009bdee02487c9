// expect: valid
// why: An instance of a local class is copied with what it has captured.
import stainless.lang._

case class Counter(var n: BigInt)

def run(): Unit = {
  val counter = Counter(0)
  class View { def get: BigInt = counter.n }
  val copy = freshCopy(new View)
  counter.n = 1
  assert(copy.get == 0)
}
