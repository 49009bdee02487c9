// expect: rejected
// why: A lower bound puts a mutable object in an `Any`.
import stainless.lang._

case class Counter(var n: BigInt)

def widen[A, B >: A](value: A): B = value

def run(): Unit = {
  val counter = Counter(0)
  val value = widen[Counter, Any](counter)
  val text = value.toString
  counter.n = 1
  assert(value.toString == text) // error: may share an object
}
