package stainless.lang

import stainless.annotation._
import stainless.collection.{List, ListMap, TupleListOpsGenK}

/** A finite map. Two maps are equal when they bind the same keys to the same values.
  *
  * The solver decides the primitive operations. It knows nothing of `keys`, `values` and `toList` but
  * their contracts and the lemmas named `...Post`, which a proof calls for the keys that it cares about.
  */
@primitive("map")
final class Map[K, V] {
  /** The value of `key`, which must be present. */
  @primitive("map.get")
  def apply(key: K): V

  @primitive("map.contains")
  def contains(key: K): Boolean

  @primitive("map.contains")
  def isDefinedAt(key: K): Boolean

  @primitive("map.updated")
  def updated(key: K, value: V): Map[K, V]

  @primitive("map.removed")
  def removed(key: K): Map[K, V]

  @primitive("map.removed")
  def -(key: K): Map[K, V]

  /** The bindings of both maps. Where both have a key, `that` wins. */
  @primitive("map.union")
  def ++(that: Map[K, V]): Map[K, V]

  @inline
  def +(binding: (K, V)): Map[K, V] = updated(binding._1, binding._2)

  @inline
  def +(key: K, value: V): Map[K, V] = updated(key, value)

  def get(key: K): Option[V] = if (contains(key)) Some[V](apply(key)) else None[V]()

  def getOrElse(key: K, default: V): V = if (contains(key)) apply(key) else default

  @extern @pure
  def --(dropped: Set[K]): Map[K, V] = {
    (??? : Map[K, V])
  }.ensuring(res => forall((key: K) => res.get(key) == (if (dropped.contains(key)) None[V]() else get(key))))

  @extern @pure
  def keys: List[K] = ???

  @extern @pure
  def keysPost(a: K): Unit = {
    (??? : Unit)
  }.ensuring(_ => contains(a) == keys.contains(a))

  @extern @pure
  def values: List[V] = ???

  /** The value of a present key is among `values`. */
  @extern @pure
  def valuesPost1(a: K): Unit = {
    (??? : Unit)
  }.ensuring(_ => !contains(a) || values.contains(apply(a)))

  /** Gives a key that is bound to `b`. */
  @extern @pure
  def valuesPost2(b: V): K = {
    require(values.contains(b))
    (??? : K)
  }.ensuring(res => contains(res) && apply(res) == b)

  @extern @pure
  def toList: List[(K, V)] = {
    (??? : List[(K, V)])
  }.ensuring(res => TupleListOpsGenK.noDuplicatedKeys[K, V](res))

  /** The bindings in a form that a proof can take apart by induction. */
  @ghost
  def toListMap: ListMap[K, V] = ListMap[K, V](toList)

  @extern @pure
  def toListPost(a: K): Unit = {
    (??? : Unit)
  }.ensuring(_ => !contains(a) || toList.contains((a, apply(a))))
}

object Map {
  @primitive("map.of")
  def apply[K, V](elems: (K, V)*): Map[K, V]

  @inline
  def empty[K, V]: Map[K, V] = Map[K, V]()

  /** Of several bindings for one key, the last wins. */
  def fromList[K, V](l: List[(K, V)]): Map[K, V] =
    l.foldLeft[Map[K, V]](Map[K, V]())((map: Map[K, V], binding: (K, V)) => map.updated(binding._1, binding._2))

  implicit class ToMapOps[K, V](l: List[(K, V)]) {
    def toMap: Map[K, V] = fromList[K, V](l)
  }

  @extern @pure
  def mkString[A, B](map: Map[A, B], innerSep: String, outerSep: String)(fA: A => String, fB: B => String): String = ???

  def mkString[A, B](map: Map[A, B], inkv: String, betweenkv: String, fA: A => String, fB: B => String): String =
    mkString[A, B](map, inkv, betweenkv)(fA, fB)
}
