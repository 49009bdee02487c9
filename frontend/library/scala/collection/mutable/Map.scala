package scala.collection.mutable

import scala.runtime.{KeyView, View}

/** A hashed map. The methods that it inherits see its bindings in an order of which nothing is known. */
final class Map[K, V](private var heldElements: scala.Map[K, V] = scala.Map.hashed[K, V], private[scala] var changes: BigInt = 0)
    extends Iterable[(K, V)] with runtime.MutableCollection {
  def toList: List[(K, V)] = heldElements.toList
  private def listed: List[(K, V)] = heldElements.listed
  private[scala] def has(pair: (K, V)): Boolean = heldElements.has(pair)

  private def become(bindings: scala.Map[K, V]): Unit = {
    heldElements = bindings
    changes += 1
  }

  def contains(key: K): Boolean = heldElements.contains(key)
  def isDefinedAt(key: K): Boolean = heldElements.contains(key)
  def apply(key: K): V = { require(contains(key)); heldElements.apply(key) }
  def get(key: K): Option[V] = heldElements.get(key)
  inline def getOrElse[W >: V](key: K, default: => W): W = get(key).getOrElse[W](default)
  def size: Int = heldElements.size
  def isEmpty: Boolean = heldElements.isEmpty
  def nonEmpty: Boolean = heldElements.nonEmpty
  def toMap: scala.Map[K, V] = heldElements
  def clone(): Map[K, V] = new Map(heldElements)
  def clear(): Unit = become(scala.Map.hashed[K, V])

  def update(key: K, value: V): Unit = become(heldElements.updated[V](key, value))
  def put(key: K, value: V): Option[V] = { val before = get(key); update(key, value); before }
  def remove(key: K): Option[V] = { val before = get(key); this -= key; before }
  def +=(binding: (K, V)): Map[K, V] = { update(binding._1, binding._2); this }
  def -=(key: K): Map[K, V] = { become(heldElements.removed(key)); this }
  def ++=(bindings: IterableOnce[(K, V)]): Map[K, V] = { become(heldElements.withAll(bindings.toList)); this }
  def addOne(binding: (K, V)): Map[K, V] = this += binding
  def addAll(bindings: IterableOnce[(K, V)]): Map[K, V] = this ++= bindings

  inline def getOrElseUpdate(key: K, default: => V): V = get(key) match {
    case Some(value) => value
    case _ =>
      val value = default
      update(key, value)
      value
  }

  def values: View[V] = heldElements.values
  def keys: KeyView[K] = new KeyView(heldElements.keySet.toList)
  def keySet: KeyView[K] = new KeyView(heldElements.keySet.toList)

  // include predicates with A = (K,V), items = listed
  // include bindings with Self = Map, like = Map.of
}

object Map {
  private def of[K, V](bindings: List[(K, V)]): Map[K, V] = new Map(scala.Map.hashed[K, V].withAll(bindings))

  def apply[K, V](elems: (K, V)*): Map[K, V] = of(elems.toList)
  def empty[K, V]: Map[K, V] = new Map[K, V]
  def from[K, V](source: IterableOnce[(K, V)]): Map[K, V] = of(source.toList)
}

type HashMap[K, V] = Map[K, V]

object HashMap {
  export Map.{apply, empty, from}
}
