package stainless.lang

import scala.collection.mutable

final class MutableMap[K, V](val theMap: mutable.Map[K, V], default: () => V) extends Serializable {
  /** A default is kept, since the caller may write to it. */
  def apply(k: K): V = theMap.getOrElseUpdate(k, default())
  def update(k: K, v: V): Unit = theMap(k) = v
  def updated(k: K, v: V): MutableMap[K, V] = new MutableMap(theMap.clone() += ((k, v)), default)
  def duplicate(): MutableMap[K, V] = new MutableMap(theMap.clone(), default)
}

object MutableMap {
  def withDefaultValue[K, V](default: () => V): MutableMap[K, V] = new MutableMap(mutable.Map.empty[K, V], default)

  def mkString[A, B](map: MutableMap[A, B], inkv: String, betweenkv: String, fA: A => String, fB: B => String): String =
    Map.mkString(new Map(map.theMap.toMap), inkv, betweenkv)(fA, fB)
}
