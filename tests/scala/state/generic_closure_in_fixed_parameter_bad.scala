// expect: rejected
// why: A subclass lets the lambda leave as an `R`.
import stainless.lang._

object GenericClosureInFixedParameter {
  case class Counter(var n: BigInt)
  sealed trait Wrapper[R] { def wrap(f: () => BigInt): R }
  case class Bare() extends Wrapper[() => BigInt] { def wrap(f: () => BigInt): () => BigInt = f }
  def make[T, R](value: T, f: T => BigInt, wrapper: Wrapper[R]): R =
    wrapper.wrap(() => f(value)) // error: a lambda that changes `value`
  def run(): Unit = {
    val counter = Counter(0)
    val read = make[Counter, () => BigInt](counter, _.n, Bare()) // error: stands for a type that can change
    counter.n = 1 // error: which a lambda or a `lazy val` has captured
    assert(read() == 0)
  }
}
