// expect: rejected
// why: An override gives a mutable object as an `Any`, with no upcast in the code.
import stainless.lang._

case class Counter(var n: BigInt)

sealed trait Source { def get: Any }
case class Held(counter: Counter) extends Source { def get: Counter = counter }

def anyOf(source: Source): Any = source.get

def run(): Unit = {
  val held = Held(Counter(0))
  val value = anyOf(Held(held.counter))
  val text = value.toString
  held.counter.n = 1
  assert(value.toString == text) // error: may share an object
}
