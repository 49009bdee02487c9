// expect: valid
// why: The text of an `Any` stays while nothing writes to what it holds.
import stainless.lang._

case class Counter(var n: BigInt)

def widen[A, B >: A](value: A): B = value

def run(): Unit = {
  val counter = Counter(0)
  val value = widen[Counter, Any](Counter(0))
  val text = value.toString
  counter.n = 1
  assert(value.toString == text)
}
