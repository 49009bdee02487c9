package scala

import scala.runtime.{Entries, MapView, View}
import stainless.lang.decreases

/** An immutable map. The methods that it inherits see its bindings in an order of which nothing is known. */
final case class Map[K, +V] private[scala] (private[scala] val heldElements: Entries[K, V]) extends Iterable[(K, V)] {
  def toList: List[(K, V)] = heldElements.inOrder
  def iterator: Iterator[(K, V)] = new Iterator(toList)
  private[scala] def listed: List[(K, V)] = heldElements.listed

  private[scala] def has(pair: (K, V)): Boolean = {
    heldElements.lists(pair)
    listed.has(pair)
  }

  def contains(key: K): Boolean = heldElements.contains(key)
  def isDefinedAt(key: K): Boolean = heldElements.contains(key)
  def apply(key: K): V = { require(contains(key)); heldElements.apply(key) }
  def get(key: K): Option[V] = if (heldElements.contains(key)) Some(heldElements.apply(key)) else None
  inline def getOrElse[W >: V](key: K, default: => W): W = get(key).getOrElse[W](default)
  def size: Int = heldElements.size
  def isEmpty: Boolean = size == 0
  def nonEmpty: Boolean = size != 0
  def toMap: Map[K, V] = this

  def updated[W >: V](key: K, value: W): Map[K, W] = {
    val entries: Entries[K, W] = heldElements
    entries.countWith(key, value)
    new Map(entries.updated(key, value))
  }.ensuring(res => res.size - size == (if (contains(key)) 0 else 1))

  def removed(key: K): Map[K, V] = {
    if (contains(key)) heldElements.countWith(key, apply(key))
    new Map(heldElements.removed(key))
  }.ensuring(res => size - res.size == (if (contains(key)) 1 else 0))

  inline def updatedWith[W >: V](key: K)(remapping: Option[V] => Option[W]): Map[K, W] = remapping(get(key)) match {
    case Some(value) => updated[W](key, value)
    case _ => removed(key)
  }

  def +[W >: V](binding: (K, W)): Map[K, W] = updated[W](binding._1, binding._2)
  def -(key: K): Map[K, V] = removed(key)
  def --(keys: Set[K]): Map[K, V] = keys.listed.foldLeft(this)((map, key) => map.removed(key))
  def --(keys: IterableOnce[K]): Map[K, V] = keys.toList.foldLeft(this)((map, key) => map.removed(key))

  /** Where both have a key, `that` wins. */
  def ++[W >: V](that: Map[K, W]): Map[K, W] = new Map((heldElements: Entries[K, W]) ++ that.heldElements)
  def ++[W >: V](that: IterableOnce[(K, W)]): Map[K, W] = (this: Map[K, W]).withAll(that.toList)

  private[scala] def withAll(bindings: List[(K, V)]): Map[K, V] = {
    decreases(bindings)
    if (bindings.isEmpty) this else updated[V](bindings.head._1, bindings.head._2).withAll(bindings.tail)
  }

  private[scala] def similar[L, W](bindings: List[(L, W)]): Map[L, W] =
    new Map(heldElements.cleared[L, W]).withAll(bindings)

  private[scala] def withValues[W](f: V => W): Map[K, W] = similar(listed.map(pair => (pair._1, f(pair._2))))

  def view: MapView[K, V, V] = new MapView[K, V, V](this, value => value)
  def mapValues[W](f: V => W): MapView[K, V, W] = new MapView[K, V, W](this, f)

  def keySet: Set[K] = new Set(heldElements.keys)

  /** Scala declares an `Iterable`, and gives the set. */
  def keys: Set[K] = keySet
  def values: View[V] = new View(toList.map(_._2))
  def keysIterator: Iterator[K] = new Iterator(toList.map(_._1))
  def valuesIterator: Iterator[V] = new Iterator(toList.map(_._2))

  // include predicates with A = (K,V), items = listed
  // include bindings with Self = Map, like = similar
  def transform[W](f: (K, V) => W): Map[K, W] = similar(listed.map(pair => (pair._1, f(pair._1, pair._2))))
}

object Map {
  private[scala] def hashed[K, V]: Map[K, V] = new Map(Entries.hashed[K, V])

  /** Of several bindings for one key, the last wins. */
  def apply[K, V](elems: (K, V)*): Map[K, V] = empty[K, V].withAll(elems.toList)
  def empty[K, V]: Map[K, V] = new Map(Entries[K, V]())
  def from[K, V](source: IterableOnce[(K, V)]): Map[K, V] = empty[K, V].withAll(source.toList)
}
