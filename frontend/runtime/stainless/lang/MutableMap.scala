package stainless.lang

import scala.collection.mutable

final class MutableMap[K, V](private val entries: mutable.Map[K, V], default: () => V) extends Serializable {
  /** A default is kept, since the caller may write to it. */
  def apply(key: K): V = entries.getOrElseUpdate(key, default())
  def update(key: K, value: V): Unit = entries(key) = value
  def updated(key: K, value: V): MutableMap[K, V] = new MutableMap(entries.clone() += ((key, value)), default)
  def duplicate(): MutableMap[K, V] = new MutableMap(entries.clone(), default)
}

object MutableMap {
  def withDefaultValue[K, V](default: () => V): MutableMap[K, V] = new MutableMap(mutable.Map.empty[K, V], default)

  def mkString[A, B](map: MutableMap[A, B], inkv: String, betweenkv: String, fA: A => String, fB: B => String): String =
    Map.mkString(new Map(map.entries.toMap), inkv, betweenkv)(fA, fB)
}
