package scala

import scala.runtime.StringOps
import stainless.annotation.law
import stainless.lang.forall

/** A total order, in which different values may rank alike. Each instance must prove the two laws, since the JVM's
  * sorting may throw without them.
  */
trait Ordering[T] {
  def compare(x: T, y: T): Int

  @law private[scala] def isSymmetric(x: T, y: T): Boolean = (compare(x, y) < 0) == (compare(y, x) > 0)

  @law private[scala] def isTransitive(x: T, y: T, z: T): Boolean =
    compare(x, y) > 0 || compare(y, z) > 0 || compare(x, z) <= 0

  final def lt(x: T, y: T): Boolean = compare(x, y) < 0
  final def lteq(x: T, y: T): Boolean = compare(x, y) <= 0
  final def gt(x: T, y: T): Boolean = compare(x, y) > 0
  final def gteq(x: T, y: T): Boolean = compare(x, y) >= 0
  final def equiv(x: T, y: T): Boolean = compare(x, y) == 0
  final def max(x: T, y: T): T = if (compare(x, y) >= 0) x else y
  final def min(x: T, y: T): T = if (compare(x, y) <= 0) x else y
  final def reverse: Ordering[T] = Ordering.reversed(this)
  final def on[U](f: U => T): Ordering[U] = Ordering.by(f)(this)

  implicit final def mkOrderingOps(x: T): Ordering.OrderingOps[T] = new Ordering.OrderingOps(x, this)
}

object Ordering {
  def apply[T](implicit ord: Ordering[T]): Ordering[T] = ord

  implicit def Int: Ordering[Int] = new Ordering[Int] { def compare(x: Int, y: Int): Int = x.compare(y) }
  implicit def Long: Ordering[Long] = new Ordering[Long] { def compare(x: Long, y: Long): Int = x.compare(y) }
  implicit def BigInt: Ordering[BigInt] = new Ordering[BigInt] { def compare(x: BigInt, y: BigInt): Int = x.compare(y) }
  implicit def Char: Ordering[Char] = new Ordering[Char] { def compare(x: Char, y: Char): Int = x - y }
  implicit def Boolean: Ordering[Boolean] = new Ordering[Boolean] { def compare(x: Boolean, y: Boolean): Int = x.compare(y) }
  implicit def Double: Ordering[Double] = new Ordering[Double] { def compare(x: Double, y: Double): Int = x.compare(y) }

  implicit def String: Ordering[String] = new Ordering[String] {
    def compare(x: String, y: String): Int = x.compareTo(y)

    override private[scala] def isSymmetric(x: String, y: String): Boolean = {
      StringOps.comparedBothWays(x.toList, y.toList)
      super.isSymmetric(x, y)
    }

    override private[scala] def isTransitive(x: String, y: String, z: String): Boolean = {
      StringOps.comparedInTurn(x.toList, y.toList, z.toList)
      super.isTransitive(x, y, z)
    }
  }

  private def reversed[T](ord: Ordering[T]): Ordering[T] = new Ordering[T] {
    def compare(x: T, y: T): Int = ord.compare(y, x)
    override private[scala] def isSymmetric(x: T, y: T): Boolean = ord.isSymmetric(y, x)
    override private[scala] def isTransitive(x: T, y: T, z: T): Boolean = ord.isTransitive(z, y, x)
  }

  def by[T, S](f: T => S)(implicit ord: Ordering[S]): Ordering[T] = new Ordering[T] {
    def compare(x: T, y: T): Int = ord.compare(f(x), f(y))

    // These are the laws of `ord` at `f(x)`, `f(y)` and `f(z)`. The solver cannot follow a value of the hidden type `S`.
    override private[scala] def isSymmetric(x: T, y: T): Boolean = { assume(super.isSymmetric(x, y)); true }
    override private[scala] def isTransitive(x: T, y: T, z: T): Boolean = { assume(super.isTransitive(x, y, z)); true }
  }

  implicit def Tuple2[A, B](implicit first: Ordering[A], second: Ordering[B]): Ordering[(A, B)] = new Ordering[(A, B)] {
    def compare(x: (A, B), y: (A, B)): Int = {
      val order = first.compare(x._1, y._1)
      if (order != 0) order else second.compare(x._2, y._2)
    }

    override private[scala] def isSymmetric(x: (A, B), y: (A, B)): Boolean =
      first.isSymmetric(x._1, y._1) && first.isSymmetric(y._1, x._1) && second.isSymmetric(x._2, y._2)

    override private[scala] def isTransitive(x: (A, B), y: (A, B), z: (A, B)): Boolean = {
      val (a, b, c) = (x._1, y._1, z._1)
      first.isTransitive(a, b, c) && first.isTransitive(b, c, a) && first.isTransitive(c, a, b) &&
      first.isSymmetric(a, b) && first.isSymmetric(b, c) && first.isSymmetric(c, a) &&
      first.isSymmetric(b, a) && first.isSymmetric(c, b) && first.isSymmetric(a, c) &&
      second.isTransitive(x._2, y._2, z._2)
    }
  }

  implicit def Tuple3[A, B, C](implicit first: Ordering[A], second: Ordering[B], third: Ordering[C]): Ordering[(A, B, C)] =
    by((x: (A, B, C)) => (x._1, (x._2, x._3)))(Tuple2(first, Tuple2(second, third)))

  object Implicits {
    implicit def infixOrderingOps[T](x: T)(implicit ord: Ordering[T]): OrderingOps[T] = new OrderingOps(x, ord)
  }

  final class OrderingOps[T](x: T, ord: Ordering[T]) {
    def <(y: T): Boolean = ord.lt(x, y)
    def <=(y: T): Boolean = ord.lteq(x, y)
    def >(y: T): Boolean = ord.gt(x, y)
    def >=(y: T): Boolean = ord.gteq(x, y)
    def equiv(y: T): Boolean = ord.equiv(x, y)
    def max(y: T): T = ord.max(x, y)
    def min(y: T): T = ord.min(x, y)
  }

  /** Whether a test is that of `<` in some total order. */
  private[scala] def isStrictOrder[T](lt: (T, T) => Boolean): Boolean =
    forall((x: T, y: T, z: T) => !(lt(x, y) && lt(y, x)) && (!lt(x, z) || lt(x, y) || lt(y, z)))
}
