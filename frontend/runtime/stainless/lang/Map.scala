package stainless.lang

import scala.collection.immutable
import stainless.collection.{List, ListMap}
import stainless.jvm.Order

final class Map[K, V](val theMap: immutable.Map[K, V]) extends Serializable {
  private def inOrder: Seq[(K, V)] = Order.sortedBy(theMap)(_._1)

  def apply(k: K): V = theMap(k)
  def contains(a: K): Boolean = theMap.contains(a)
  def isDefinedAt(a: K): Boolean = contains(a)
  def updated(k: K, v: V): Map[K, V] = new Map(theMap.updated(k, v))
  def removed(k: K): Map[K, V] = new Map(theMap - k)
  def -(k: K): Map[K, V] = removed(k)
  def ++(b: Map[K, V]): Map[K, V] = new Map(theMap ++ b.theMap)
  def +(kv: (K, V)): Map[K, V] = updated(kv._1, kv._2)
  def +(k: K, v: V): Map[K, V] = updated(k, v)
  def get(k: K): Option[V] = if (contains(k)) Some[V](apply(k)) else None[V]()
  def getOrElse(k: K, default: V): V = theMap.getOrElse(k, default)
  def toListMap: ListMap[K, V] = ListMap[K, V](this.toList)

  override def equals(other: Any): Boolean = other match {
    case that: Map[_, _] => theMap == that.theMap
    case _ => false
  }
  override def hashCode: Int = theMap.hashCode
  override def toString: String = inOrder.mkString("Map(", ", ", ")")
}

object Map {
  def apply[K, V](elems: (K, V)*): Map[K, V] = new Map(elems.toMap)
  def empty[K, V]: Map[K, V] = Map[K, V]()
  def fromScala[A, B](map: immutable.Map[A, B]): Map[A, B] = new Map(map)
  def fromList[K, V](l: List[(K, V)]): Map[K, V] = l.foldLeft(empty[K, V])((map, binding) => map + binding)

  implicit class ToMapOps[K, V](l: List[(K, V)]) {
    def toMap: Map[K, V] = fromList[K, V](l)
  }

  def mkString[A, B](map: Map[A, B], innerSep: String, outerSep: String)(fA: A => String, fB: B => String): String =
    map.theMap.toSeq.map(entry => fA(entry._1) + innerSep + fB(entry._2)).sorted.mkString(outerSep)

  // The unused parameter keeps the two apart after erasure.
  def mkString[A, B](map: Map[A, B], inkv: String, betweenkv: String, fA: A => String, fB: B => String)(
      implicit unused: DummyImplicit): String = mkString[A, B](map, inkv, betweenkv)(fA, fB)

  /** What proofs only trust is no member, so that a program's own extension of the same name comes first. */
  implicit class TrustedOps[K, V](map: Map[K, V]) {
    def --(b: Set[K]): Map[K, V] = new Map(map.theMap -- b.theSet)
    def toScala: immutable.Map[K, V] = map.theMap
    def size: BigInt = map.theMap.size
    def keys: List[K] = toList.map(_._1)
    def values: List[V] = toList.map(_._2)
    def toList: List[(K, V)] = List(map.inOrder: _*)
    def keysPost(a: K): Unit = ()
    def valuesPost1(a: K): Unit = ()
    def valuesPost2(b: V): K = toList.find(_._2 == b).get._1
    def toListPost(a: K): Unit = ()
  }
}
