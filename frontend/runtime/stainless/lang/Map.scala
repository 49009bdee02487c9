package stainless.lang

import scala.collection.immutable
import stainless.collection.{List, ListMap}
import stainless.jvm.Order

final class Map[K, V](private[stainless] val entries: immutable.Map[K, V]) extends Serializable {
  private def inOrder: Seq[(K, V)] = Order.sortedBy(entries)(_._1)

  def apply(key: K): V = entries(key)
  def contains(key: K): Boolean = entries.contains(key)
  def isDefinedAt(key: K): Boolean = contains(key)
  def updated(key: K, value: V): Map[K, V] = new Map(entries.updated(key, value))
  def removed(key: K): Map[K, V] = new Map(entries - key)
  def -(key: K): Map[K, V] = removed(key)
  def ++(that: Map[K, V]): Map[K, V] = new Map(entries ++ that.entries)
  def +(binding: (K, V)): Map[K, V] = updated(binding._1, binding._2)
  def +(key: K, value: V): Map[K, V] = updated(key, value)
  def get(key: K): Option[V] = if (contains(key)) Some[V](apply(key)) else None[V]()
  def getOrElse(key: K, default: V): V = entries.getOrElse(key, default)
  def toListMap: ListMap[K, V] = ListMap[K, V](this.toList)

  override def equals(other: Any): Boolean = other match {
    case that: Map[_, _] => entries == that.entries
    case _ => false
  }
  override def hashCode: Int = entries.hashCode
  override def toString: String = inOrder.mkString("Map(", ", ", ")")
}

object Map {
  def apply[K, V](elems: (K, V)*): Map[K, V] = new Map(elems.toMap)
  def empty[K, V]: Map[K, V] = Map[K, V]()
  def fromList[K, V](l: List[(K, V)]): Map[K, V] = l.foldLeft(empty[K, V])((map, binding) => map + binding)

  implicit class ToMapOps[K, V](l: List[(K, V)]) {
    def toMap: Map[K, V] = fromList[K, V](l)
  }

  def mkString[A, B](map: Map[A, B], innerSep: String, outerSep: String)(fA: A => String, fB: B => String): String =
    map.entries.toSeq.map(entry => fA(entry._1) + innerSep + fB(entry._2)).sorted.mkString(outerSep)

  // The unused parameter keeps the two apart after erasure.
  def mkString[A, B](map: Map[A, B], inkv: String, betweenkv: String, fA: A => String, fB: B => String)(
      implicit unused: DummyImplicit): String = mkString[A, B](map, inkv, betweenkv)(fA, fB)

  /** What proofs only trust is no member, so that a program's own extension of the same name comes first. */
  implicit class TrustedOps[K, V](map: Map[K, V]) {
    def --(dropped: Set[K]): Map[K, V] = new Map(map.entries -- dropped.members)
    def keys: List[K] = toList.map(_._1)
    def values: List[V] = toList.map(_._2)
    def toList: List[(K, V)] = List(map.inOrder: _*)
    def keysPost(a: K): Unit = ()
    def valuesPost1(a: K): Unit = ()
    def valuesPost2(b: V): K = toList.find(_._2 == b).get._1
    def toListPost(a: K): Unit = ()
  }
}
