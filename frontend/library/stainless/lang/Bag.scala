package stainless.lang

import stainless.annotation._

/** A finite multiset. Two bags are equal when each element occurs as often in one as in the other. */
@primitive("bag")
final class Bag[T] {
  /** This bag with one more occurrence of `a`. */
  @primitive("bag.add")
  def +(a: T): Bag[T]

  /** Adds the multiplicities. */
  @primitive("bag.union")
  def ++(that: Bag[T]): Bag[T]

  /** Subtracts the multiplicities, stopping at zero. */
  @primitive("bag.difference")
  def --(that: Bag[T]): Bag[T]

  /** Keeps the smaller multiplicity. */
  @primitive("bag.intersection")
  def &(that: Bag[T]): Bag[T]

  /** How often `a` occurs. */
  @primitive("bag.count")
  def apply(a: T): BigInt

  @primitive("bag.count")
  def get(a: T): BigInt

  def isEmpty: Boolean = this == Bag[T]()
}

object Bag {
  /** Builds a bag from elements paired with their multiplicities. */
  @primitive("bag.of")
  def apply[T](elems: (T, BigInt)*): Bag[T]

  @inline
  def empty[T]: Bag[T] = Bag[T]()
}
