package scala.runtime

import stainless.annotation.{extern, pure}
import stainless.lang.{Map, Set}

/** How the sizes of Stainless's sets and maps follow their operations. Desugaring calls these beside each one. */
object Sizes {
  @extern @pure def ofMember[T](set: Set[T], elem: T): Unit = (??? : Unit).ensuring(_ =>
    (set + elem).size == (set - elem).size + 1)

  @extern @pure def ofSets[T](left: Set[T], right: Set[T]): Unit = (??? : Unit).ensuring { _ =>
    val common = (left & right).size
    (left ++ right).size == left.size + right.size - common && (left -- right).size == left.size - common &&
    common <= right.size
  }

  @extern @pure def ofBinding[K, V](map: Map[K, V], key: K, value: V): Unit = (??? : Unit).ensuring(_ =>
    map.updated(key, value).size == map.size + (if (map.contains(key)) 0 else 1))

  @extern @pure def ofKey[K, V](map: Map[K, V], key: K): Unit = (??? : Unit).ensuring(_ =>
    map.removed(key).size == map.size - (if (map.contains(key)) 1 else 0))
}
