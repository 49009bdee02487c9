package stainless.lang

import stainless.annotation._
import stainless.collection.{List, ListOps}

/** A finite set. Two sets are equal when they have the same members.
  *
  * The solver decides the primitive operations. It knows nothing of the others but their contracts
  * and the lemmas named `...Post`, which a proof calls for the elements that it cares about.
  */
@primitive("set")
final class Set[T] {
  @primitive("set.add")
  def +(a: T): Set[T]

  @primitive("set.remove")
  def -(a: T): Set[T]

  @primitive("set.union")
  def ++(a: Set[T]): Set[T]

  @primitive("set.difference")
  def --(a: Set[T]): Set[T]

  @primitive("set.intersection")
  def &(a: Set[T]): Set[T]

  @primitive("set.contains")
  def contains(a: T): Boolean

  @primitive("set.subset")
  def subsetOf(b: Set[T]): Boolean

  def isEmpty: Boolean = this == Set[T]()

  def nonEmpty: Boolean = this != Set[T]()

  @extern @pure
  def size: BigInt = {
    (??? : BigInt)
  }.ensuring(res => res >= 0 && (res == 0) == isEmpty)

  /** The members, in an order that is the same for equal sets. */
  @extern @pure @ghost
  def toList: List[T] = {
    (??? : List[T])
  }.ensuring(res => ListOps.noDuplicate(res) && res.content == this)

  def toListPost(a: T): Unit = {
    ()
  }.ensuring(_ => toList.contains(a) == contains(a))

  @extern @pure
  def forall(p: T => Boolean): Boolean = {
    (??? : Boolean)
  }.ensuring(res => res == toList.forall(p))

  @extern @pure
  def exists(p: T => Boolean): Boolean = {
    (??? : Boolean)
  }.ensuring(res => res == toList.exists(p))

  @extern @pure
  def filter(p: T => Boolean): Set[T] = ???

  @extern @pure
  def filterPost(p: T => Boolean)(a: T): Unit = {
    (??? : Unit)
  }.ensuring(_ => filter(p).contains(a) == (p(a) && contains(a)))

  def withFilter(p: T => Boolean): Set[T] = filter(p)

  def withFilterPost(p: T => Boolean)(a: T): Unit = {
    filterPost(p)(a)
  }.ensuring(_ => withFilter(p).contains(a) == (p(a) && contains(a)))

  @extern @pure
  def map[B](f: T => B): Set[B] = {
    (??? : Set[B])
  }.ensuring(res => res.isEmpty == isEmpty)

  /** The image of a member is in the mapped set. */
  @extern @pure
  def mapPost1[B](f: T => B)(a: T): Unit = {
    (??? : Unit)
  }.ensuring(_ => !contains(a) || map[B](f).contains(f(a)))

  /** Gives a member whose image is `b`. */
  @extern @pure
  def mapPost2[B](f: T => B)(b: B): T = {
    require(map[B](f).contains(b))
    (??? : T)
  }.ensuring(res => f(res) == b && contains(res))

  @extern @pure
  def flatMap[B](f: T => Set[B]): Set[B] = ???

  @extern @pure
  def flatMapPost[B](f: T => Set[B])(b: B): Unit = {
    (??? : Unit)
  }.ensuring(_ => flatMap[B](f).contains(b) == exists((a: T) => f(a).contains(b)))

  @extern @pure
  def mkString(infix: String)(format: T => String): String = ???

  @extern @pure
  def toScala: scala.collection.immutable.Set[T] = ???
}

object Set {
  @primitive("set.of")
  def apply[T](elems: T*): Set[T]

  @inline
  def empty[T]: Set[T] = Set[T]()

  @extern @pure
  def fromScala[A](set: scala.collection.immutable.Set[A]): Set[A] = ???

  def mkString[A](set: Set[A], infix: String, fA: A => String): String = set.mkString(infix)(fA)
}
