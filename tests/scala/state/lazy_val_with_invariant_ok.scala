// expect: valid
// why: Building the instance looks at no state.
import stainless.lang._

object LazyValWithInvariant {
  case class Counter(var n: BigInt)
  case class Share(counter: Counter, parts: BigInt)
  def run(): Unit = {
    val counter = Counter(1)
    lazy val parts: BigInt = Share(counter, 5).parts
    counter.n = 0
    assert(parts == 5)
  }
}
