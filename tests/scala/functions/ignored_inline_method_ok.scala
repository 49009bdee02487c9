// expect: valid
// why: An `@ignore inline def` of a class is expanded with its receiver for `this`.
import stainless.annotation._

object Methods {
  class Counter(var count: BigInt) {
    @ignore inline def add(inline times: Int): Unit = inline if (times > 0) { count += 1; add(times - 1) }
    @ignore inline def unused: String = System.getProperty("user.name")
  }
  trait Source[T] {
    def value: T
    @ignore inline def twice: (T, T) = (value, value)
    def first: T = twice._1
  }
  case class Whole(n: BigInt) {
    @ignore inline def per(parts: BigInt): BigInt = n / parts
  }

  def written(counter: Counter): Unit = {
    val before = counter.count
    counter.add(3)
    assert(counter.count == before + 3)
  }
  def receiverRunsOnce(counter: Counter): Unit = {
    val before = counter.count
    val share = { counter.add(1); Whole(6) }.per(2)
    assert(share == 3 && counter.count == before + 1)
  }
  def generic(source: Source[Int]): Unit = assert(source.twice._2 == source.value)
}
