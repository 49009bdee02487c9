// expect: valid
// why: A lambda that the callee only applies sees the state of the call.
import stainless.lang._

object LentLambda {
  def use[T](read: () => BigInt, next: BigInt => T): T = next(read())
  def run(): Unit = {
    var n = BigInt(0)
    val get = use[() => BigInt](() => n, seen => () => seen)
    n = 1
    assert(get() == 0)
  }
}
