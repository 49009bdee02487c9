// expect: valid
// why: The lambda holds only the number.
import stainless.lang._

object GenericClosureInFixedParameter {
  case class Counter(var n: BigInt)
  sealed trait Wrapper[R] { def wrap(f: () => BigInt): R }
  case class Bare() extends Wrapper[() => BigInt] { def wrap(f: () => BigInt): () => BigInt = f }
  def make[T, R](value: T, f: T => BigInt, wrapper: Wrapper[R]): R =
    { val n = f(value); wrapper.wrap(() => n) }
  def run(): Unit = {
    val counter = Counter(0)
    val read = make[Counter, () => BigInt](counter, _.n, Bare())
    counter.n = 1
    assert(read() == 0)
  }
}
