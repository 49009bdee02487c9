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
  /** The value of `k`, which must be present. */
  @primitive("map.get")
  def apply(k: K): V

  @primitive("map.contains")
  def contains(a: K): Boolean

  @primitive("map.contains")
  def isDefinedAt(a: K): Boolean

  @primitive("map.updated")
  def updated(k: K, v: V): Map[K, V]

  @primitive("map.removed")
  def removed(k: K): Map[K, V]

  @primitive("map.removed")
  def -(k: K): Map[K, V]

  /** The bindings of both maps. Where both have a key, `b` wins. */
  @primitive("map.union")
  def ++(b: Map[K, V]): Map[K, V]

  @inline
  def +(kv: (K, V)): Map[K, V] = updated(kv._1, kv._2)

  @inline
  def +(k: K, v: V): Map[K, V] = updated(k, v)

  def get(k: K): Option[V] = if (contains(k)) Some[V](apply(k)) else None[V]()

  def getOrElse(k: K, default: V): V = if (contains(k)) apply(k) else default

  @extern @pure
  def --(b: Set[K]): Map[K, V] = {
    (??? : Map[K, V])
  }.ensuring(res => forall((key: K) => res.get(key) == (if (b.contains(key)) None[V]() else get(key))))

  @extern @pure
  def size: BigInt = {
    (??? : BigInt)
  }.ensuring(res => res >= 0 && (res == 0) == (this == Map[K, V]()))

  @extern @pure
  def keys: List[K] = {
    (??? : List[K])
  }.ensuring(res => res.size == size)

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

  @extern @pure
  def toScala: scala.collection.immutable.Map[K, V] = ???
}

object Map {
  @primitive("map.of")
  def apply[K, V](elems: (K, V)*): Map[K, V]

  @inline
  def empty[K, V]: Map[K, V] = Map[K, V]()

  @extern @pure
  def fromScala[A, B](map: scala.collection.immutable.Map[A, B]): Map[A, B] = ???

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
