// expect: valid
// why: The value is converted after the write.
import stainless.annotation._
import stainless.lang._

object TwoParametersOneObject {
  case class Counter(var n: BigInt)
  sealed trait Conversion[A, B] { def apply(value: A): B }
  case class Same[X]() extends Conversion[X, X] { def apply(value: X): X = value }
  def changed[@mutable U, @mutable V](convert: Conversion[U, V], value: U, change: U => Unit): V = {
    change(value)
    val converted = convert(value)
    converted
  }
  def run(): Unit = assert(changed[Counter, Counter](Same[Counter](), Counter(0), _.n = 1).n == 1)
}
