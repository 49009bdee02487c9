// expect: valid
// why: The value is read after the write.
import stainless.annotation._
import stainless.lang._

object GenericWrapperWrites {
  case class Counter(var n: BigInt)
  sealed trait Source[T] { def get: T; def bump(): Unit }
  case class Counting(counter: Counter) extends Source[Counter] {
    def get: Counter = counter
    def bump(): Unit = counter.n += 1
  }
  def bumpAny[V](source: Source[V]): Unit = source.bump()
  def use[@mutable U](source: Source[U]): U = {
    bumpAny(source)
    val value = source.get
    value
  }
  def run(): Unit = assert(use[Counter](Counting(Counter(0))).n == 1)
}
