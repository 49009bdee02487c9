// expect: rejected
// why: The lambda comes back in the result, and would see the later write.
import stainless.lang._

object LentLambda {
  def use[T](read: () => BigInt, next: (() => BigInt) => T): T = next(read)
  def run(): Unit = {
    var n = BigInt(0)
    val get = use[() => BigInt](() => n, read => read)
    n = 1 // error: which a lambda or a `lazy val` has captured
    assert(get() == 0)
  }
}
