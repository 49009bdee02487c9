package scala.runtime

import stainless.annotation.{extern, pure}

/** The members of a set, in no order. The solver decides the primitive operations. */
@primitive("set")
final class Members[+A] {
  @primitive("set.add") def +(elem: A): Members[A]
  @primitive("set.remove") def -(elem: A): Members[A]
  @primitive("set.union") def ++(that: Members[A]): Members[A]
  @primitive("set.difference") def --(that: Members[A]): Members[A]
  @primitive("set.intersection") def &(that: Members[A]): Members[A]
  @primitive("set.contains") def contains(elem: A): Boolean
  @primitive("set.subset") def subsetOf(that: Members[A]): Boolean

  @extern @pure def size: Int = (??? : Int).ensuring(res => res >= 0 && (res == 0) == (this == Members[A]()))

  /** An element adds one to the size of a set that lacks it. */
  @extern @pure def countWith(elem: A): Unit = (??? : Unit).ensuring(_ =>
    (this + elem).size - 1 == (this - elem).size)

  /** For what does not depend on the order, which here is the same for equal sets. */
  @extern @pure def listed: List[A] = (??? : List[A]).ensuring(res => res.content == this && res.length == size)

  /** The JVM's order, which depends on how the set was built. So no two calls are known to agree. */
  @extern def inOrder: List[A] = (??? : List[A]).ensuring(res => res.content == this && res.length == size)

  /** No members, in a set that the JVM hashes if it hashes this one. */
  @extern @pure def cleared[B]: Members[B] = (??? : Members[B]).ensuring(res => res == Members[B]())
}

object Members {
  @primitive("set.of") def apply[A](elems: A*): Members[A]

  @extern @pure def hashed[A]: Members[A] = (??? : Members[A]).ensuring(res => res == Members[A]())
}

/** The bindings of a map, in no order. Its trusted members are like those of `Members`. */
@primitive("map")
final class Entries[K, +V] {
  @primitive("map.get") def apply(key: K): V
  @primitive("map.contains") def contains(key: K): Boolean
  @primitive("map.updated") def updated(key: K, value: V): Entries[K, V]
  @primitive("map.removed") def removed(key: K): Entries[K, V]
  @primitive("map.union") def ++(that: Entries[K, V]): Entries[K, V]

  @extern @pure def size: Int = (??? : Int).ensuring(res => res >= 0 && (res == 0) == (this == Entries[K, V]()))

  /** A binding adds one to the size of a map that lacks its key. */
  @extern @pure def countWith(key: K, value: V): Unit = (??? : Unit).ensuring(_ =>
    updated(key, value).size - 1 == removed(key).size && (!contains(key) || size - 1 == removed(key).size))

  @extern @pure def listed: List[(K, V)] = (??? : List[(K, V)]).ensuring(res => isListedIn(res) && res.length == size)

  @extern def inOrder: List[(K, V)] = (??? : List[(K, V)]).ensuring(res =>
    isListedIn(res) && res.length == size && res.content == listed.content)

  /** A pair is listed exactly if it is a binding. */
  @extern @pure def lists(pair: (K, V)): Unit = (??? : Unit).ensuring(_ =>
    listed.has(pair) == (contains(pair._1) && apply(pair._1) == pair._2))

  @extern @pure def keys: Members[K] = (??? : Members[K]).ensuring(res =>
    res.size == size && stainless.lang.forall((key: K) => res.contains(key) == contains(key)))

  @extern @pure def cleared[L, W]: Entries[L, W] = (??? : Entries[L, W]).ensuring(res => res == Entries[L, W]())

  def isListedIn(pairs: List[(K, V)]): Boolean = {
    stainless.lang.decreases(pairs)
    pairs match {
      case Nil => this == Entries[K, V]()
      case (key, value) :: rest => contains(key) && apply(key) == value && removed(key).isListedIn(rest)
    }
  }
}

object Entries {
  @primitive("map.of") def apply[K, V](elems: (K, V)*): Entries[K, V]

  @extern @pure def hashed[K, V]: Entries[K, V] = (??? : Entries[K, V]).ensuring(res => res == Entries[K, V]())
}
