package stainless.lang

import scala.collection.immutable
import stainless.jvm.Order

/** Each count is positive. */
final class Bag[T] private (private[stainless] val counts: immutable.Map[T, BigInt]) extends Serializable {
  private def added(entries: Iterable[(T, BigInt)]): Bag[T] = entries.foldLeft(this) { (bag, entry) =>
    val count = bag(entry._1) + entry._2
    new Bag(if (count > 0) bag.counts.updated(entry._1, count) else bag.counts - entry._1)
  }

  def +(elem: T): Bag[T] = added(Seq((elem, BigInt(1))))
  def ++(that: Bag[T]): Bag[T] = added(that.counts)
  def --(that: Bag[T]): Bag[T] = added(that.counts.map(entry => (entry._1, -entry._2)))
  def &(that: Bag[T]): Bag[T] = this -- (this -- that)
  def apply(elem: T): BigInt = counts.getOrElse(elem, BigInt(0))
  def get(elem: T): BigInt = apply(elem)
  def isEmpty: Boolean = counts.isEmpty

  override def equals(other: Any): Boolean = other match {
    case that: Bag[_] => counts == that.counts
    case _ => false
  }
  override def hashCode: Int = counts.hashCode
  override def toString: String = Order.sortedBy(counts)(_._1).mkString("Bag(", ", ", ")")
}

object Bag {
  def apply[T](elems: (T, BigInt)*): Bag[T] = empty[T].added(elems.filter(_._2 > 0))
  def empty[T]: Bag[T] = new Bag(immutable.Map.empty[T, BigInt])
}
