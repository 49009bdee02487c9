package stainless.lang

import scala.collection.immutable
import stainless.jvm.Order

/** Each count is positive. */
final class Bag[T] private (val theBag: immutable.Map[T, BigInt]) extends Serializable {
  private def added(entries: Iterable[(T, BigInt)]): Bag[T] = entries.foldLeft(this) { (bag, entry) =>
    val count = bag(entry._1) + entry._2
    new Bag(if (count > 0) bag.theBag.updated(entry._1, count) else bag.theBag - entry._1)
  }

  def +(a: T): Bag[T] = added(Seq((a, BigInt(1))))
  def ++(that: Bag[T]): Bag[T] = added(that.theBag)
  def --(that: Bag[T]): Bag[T] = added(that.theBag.map(entry => (entry._1, -entry._2)))
  def &(that: Bag[T]): Bag[T] = this -- (this -- that)
  def apply(a: T): BigInt = theBag.getOrElse(a, BigInt(0))
  def get(a: T): BigInt = apply(a)
  def isEmpty: Boolean = theBag.isEmpty

  override def equals(other: Any): Boolean = other match {
    case that: Bag[_] => theBag == that.theBag
    case _ => false
  }
  override def hashCode: Int = theBag.hashCode
  override def toString: String = Order.sortedBy(theBag)(_._1).mkString("Bag(", ", ", ")")
}

object Bag {
  def apply[T](elems: (T, BigInt)*): Bag[T] = empty[T].added(elems.filter(_._2 > 0))
  def empty[T]: Bag[T] = new Bag(immutable.Map.empty[T, BigInt])
}
