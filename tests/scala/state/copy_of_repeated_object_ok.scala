// expect: valid
// why: An object that is held twice becomes two objects in a copy.
import stainless.lang._

case class Counter(var n: BigInt)

def both(left: Counter, right: Counter): (Counter, Counter) = freshCopy((left, right))

def run(): Unit = {
  val counter = Counter(0)
  val copy = both(counter, counter)
  copy._1.n = 1
  assert(copy._2.n == 0)
}
