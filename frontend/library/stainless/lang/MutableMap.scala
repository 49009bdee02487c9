package stainless.lang

import stainless.annotation._

/** A map that is updated in place. It is total: a key that was never set has the default value. */
@primitive("mutableMap")
final class MutableMap[K, @mutable V] {
  @primitive("mutableMap.get")
  def apply(k: K): V

  @primitive("mutableMap.update")
  def update(k: K, v: V): Unit

  /** A changed copy. The two maps would share their values, so `V` must be immutable. */
  @primitive("mutableMap.updated")
  def updated(k: K, v: V): MutableMap[K, V]

  /** A copy. The two maps would share their values, so `V` must be immutable. */
  @primitive("mutableMap.duplicate")
  def duplicate(): MutableMap[K, V]
}

object MutableMap {
  @primitive("mutableMap.withDefault")
  def withDefaultValue[K, @mutable V](default: () => V): MutableMap[K, V]

  /** Not a function of the map's value, since it also lists the keys that have only been read. */
  @extern
  def mkString[A, @mutable B](
      @pure map: MutableMap[A, B],
      inkv: String,
      betweenkv: String,
      fA: A => String,
      fB: B => String): String = ???
}
