// expect: rejected
// why: The field of the parent and that of the class hold one object.
import stainless.lang._

case class Counter(var n: BigInt)

abstract class Labelled[T](val label: T)
class Item[T](val value: T) extends Labelled[T](value) // error: passing an argument that involves mutable state

def bump(seen: Counter, counter: Counter): Unit = {
  val before = seen.n
  counter.n += 1
  assert(seen.n == before)
}

def run(): Unit = {
  val item = new Item[Counter](Counter(0)) // error: stands for a type that can change
  bump(item.label, item.value)
}
