// expect: rejected
// why: The lambda holds the very object, so it would see the write.
import stainless.lang._

object GenericClosure {
  case class Counter(var n: BigInt)
  def later[T](value: T, read: T => BigInt): () => BigInt = () => read(value) // error: a lambda that changes `value`
  def run(): Unit = {
    val counter = Counter(0)
    val get = later[Counter](counter, _.n) // error: `T` stands for a type that can change here
    counter.n = 1 // error: which a lambda or a `lazy val` has captured
    assert(get() == 0)
  }
}
