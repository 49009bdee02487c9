// expect: valid
// why: The text of an `Any` stays while nothing writes to what it holds.
import stainless.lang._

case class Counter(var n: BigInt)

sealed trait Source { def get: Any }
case class Held(counter: Counter) extends Source { def get: Counter = counter }

def anyOf(source: Source): Any = source.get

def run(): Unit = {
  val held = Held(Counter(0))
  val value = anyOf(Held(Counter(0)))
  val text = value.toString
  held.counter.n = 1
  assert(value.toString == text)
}
