// expect: invalid
// flags: --auto-induction=false
// why: lambdas that differ somewhere may give different calls, and so may alike ones that are kept
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Instances {
  @opaque @inlineOnce
  def someFails[T](list: List[T], p: T => Boolean): Unit = {
    require(!list.forall(p))
    decreases(list)
    list match {
      case Cons(first, rest) if p(first) => someFails(rest, p)
      case _ => ()
    }
  }.ensuring(_ => list.exists(elem => !p(elem)))

  def hasDebt(account: List[BigInt]): Boolean = account.exists(_ < 0)

  def someIsLarge(numbers: List[BigInt], limit: BigInt): Unit = {
    require(!numbers.forall(_ <= limit))
    someFails(numbers, (n: BigInt) => n <= limit)
    assert(numbers.exists(_ > limit + 1)) // fails: body assertion
  }

  def copies(count: BigInt, f: BigInt => BigInt): List[BigInt => BigInt] =
    if (count <= 0) Nil() else Cons(f, copies(count - 1, f))

  @ghost
  def kept(count: BigInt, f: BigInt => BigInt): Unit =
    assert(copies(count, n => f(n) + 1) == copies(count, n => 1 + f(n))) // fails: body assertion

  def elsewhere(numbers: List[BigInt], p: BigInt => Boolean, limit: BigInt): Unit = {
    require(numbers.forall(n => p(n)))
    assert(numbers.forall(n => p(n) && n != limit)) // fails: body assertion
  }
}
