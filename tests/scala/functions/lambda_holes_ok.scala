// expect: valid
// flags: --auto-induction=false
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Holes {
  @opaque def holdsOf[A](p: A => Boolean): Boolean = true
  def above(bound: BigInt): Boolean = holdsOf[BigInt](x => x > bound)
  def avoids(key: BigInt): Boolean = holdsOf[(BigInt, BigInt)](entry => entry._1 != key)

  def literal = { above(5) == holdsOf[BigInt](_ > 5) }.holds
  def sum(n: BigInt) = { above(n + 1) == holdsOf[BigInt](_ > n + 1) }.holds
  def measured(xs: List[Int]) = { above(xs.size) == holdsOf[BigInt](_ > xs.size) }.holds
  def pattern(e: (BigInt, Int)) = { avoids(e._1) == holdsOf[(BigInt, BigInt)] { case (k, _) => k != e._1 } }.holds

  case class Table(keys: List[BigInt]) {
    @inline def has(key: BigInt): Boolean = keys.contains(key)
  }
  def among(keys: List[BigInt]): Boolean = holdsOf[BigInt](key => keys.contains(key))
  def forwarded(table: Table) = { among(table.keys) == holdsOf[BigInt](table.has) }.holds

  def starts(xs: List[BigInt]): Boolean = holdsOf[BigInt](x => xs.nonEmpty && x == xs.head)
  def guarded(t: Table) = { starts(t.keys) == holdsOf[BigInt](x => t.keys.nonEmpty && x == t.keys.head) }.holds

  def partial(xs: List[BigInt], d: BigInt) = {
    require(xs.nonEmpty && d != 0)
    above(xs.head / d) == holdsOf[BigInt](_ > xs.head / d)
  }.holds
}
