// expect: valid
// why: A value with no state may be in a field of the class and of its parent.
import stainless.lang._

case class Counter(var n: BigInt)

abstract class Labelled[T](val label: T)
class Item[T](val value: T) extends Labelled[T](value)

def bump(seen: Counter, counter: Counter): Unit = {
  val before = seen.n
  counter.n += 1
  assert(seen.n == before)
}

def run(): Unit = {
  val item = new Item[BigInt](0)
  bump(Counter(item.label), Counter(item.value))
}
