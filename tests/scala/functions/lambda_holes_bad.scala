// expect: invalid
// flags: --check-measures=no
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Holes {
  @opaque def holdsOf[A](p: A => Boolean): Boolean = true
  def above(bound: BigInt): Boolean = holdsOf[BigInt](x => x > bound)
  def never(n: BigInt): BigInt = { never(n) }.ensuring(_ => false)
  def wrapped(n: BigInt): BigInt = never(n)

  def sum(n: BigInt) = assert(above(n) == holdsOf[BigInt](_ > n + 1)) // fails: body assertion

  def unreached(xs: List[BigInt], d: BigInt) = {
    val guarded = holdsOf[BigInt](x => xs.nonEmpty && d != 0 && x > xs.head / d)
    assert(xs.nonEmpty || d != 0) // fails: body assertion
  }

  def unapplied(n: BigInt) = {
    val kept = holdsOf[BigInt](x => x > wrapped(n))
    assert(n > 0) // fails: body assertion
  }
}
