package scala

import scala.runtime.Members
import stainless.lang.decreases

/** An immutable set. The methods that it inherits see its members in an order of which nothing is known. */
final case class Set[A] private[scala] (private[scala] val heldElements: Members[A]) extends Iterable[A] {
  def toList: List[A] = heldElements.inOrder
  def iterator: Iterator[A] = new Iterator(toList)
  private[scala] def listed: List[A] = heldElements.listed

  def contains(elem: A): Boolean = heldElements.contains(elem)
  def apply(elem: A): Boolean = heldElements.contains(elem)
  def size: Int = heldElements.size
  def isEmpty: Boolean = size == 0
  def nonEmpty: Boolean = size != 0
  def subsetOf(that: Set[A]): Boolean = heldElements.subsetOf(that.heldElements)
  def empty: Set[A] = Set.empty[A]
  def toSet[B >: A]: Set[B] = new Set[B](heldElements)

  def +(elem: A): Set[A] = {
    heldElements.countWith(elem)
    new Set(heldElements + elem)
  }.ensuring(res => res.size - size == (if (contains(elem)) 0 else 1))

  def -(elem: A): Set[A] = {
    heldElements.countWith(elem)
    new Set(heldElements - elem)
  }.ensuring(res => size - res.size == (if (contains(elem)) 1 else 0))

  def incl(elem: A): Set[A] = this + elem
  def excl(elem: A): Set[A] = this - elem

  def ++(that: Set[A]): Set[A] = new Set(heldElements ++ that.heldElements)
  def ++(that: IterableOnce[A]): Set[A] = withAll(that.toList)
  def --(that: Set[A]): Set[A] = new Set(heldElements -- that.heldElements)
  def --(that: IterableOnce[A]): Set[A] = new Set(heldElements -- that.toList.content)
  def &(that: Set[A]): Set[A] = new Set(heldElements & that.heldElements)
  def |(that: Set[A]): Set[A] = this ++ that
  def &~(that: Set[A]): Set[A] = this -- that
  def union(that: Set[A]): Set[A] = this ++ that
  def diff(that: Set[A]): Set[A] = this -- that
  def intersect(that: Set[A]): Set[A] = this & that

  private[scala] def withAll(elems: List[A]): Set[A] = {
    decreases(elems)
    if (elems.isEmpty) this else (this + elems.head).withAll(elems.tail)
  }.ensuring(res => res.heldElements == heldElements ++ elems.content && size <= res.size && res.size - size <= elems.length)

  private def similar[B](elems: List[B]): Set[B] = new Set(heldElements.cleared[B]).withAll(elems)

  // include predicates with items = listed, has = contains
  @primitive("syntax.withFilter") def withFilter(p: A => Boolean): Set[A]
  @primitive("syntax.collect") def collect[B](cases: A => B): Set[B]
  private[scala] def mapOption[B](f: {x: A with contains(x)} => Option[B]): Set[B] = similar(listed.mapOption(f))
  def map[B](f: {x: A with contains(x)} => B): Set[B] = similar(listed.map(f))
  def flatMap[B](f: {x: A with contains(x)} => IterableOnce[B]): Set[B] = similar(listed.flatMap(f))
  def flatMap[B](f: {x: A with contains(x)} => Set[B]): Set[B] = similar(listed.flatMap(x => f(x).listed))
  def filter(p: {x: A with contains(x)} => Boolean): Set[A] = similar(listed.filter(p))
  def filterNot(p: {x: A with contains(x)} => Boolean): Set[A] = similar(listed.filterNot(p))

  def partition(p: {x: A with contains(x)} => Boolean): (Set[A], Set[A]) = {
    val (kept, others) = listed.partition(p)
    (similar(kept), similar(others))
  }

  def groupBy[K](f: {x: A with contains(x)} => K): Map[K, Set[A]] = listed.groupBy(f).withValues(group => similar(group))

  /** No set of floats can be built, so the order of the additions does not matter. */
  def sum[B >: A](implicit num: Numeric[B]): B = listed.sum[B](num)
  def product[B >: A](implicit num: Numeric[B]): B = listed.product[B](num)
}

object Set {
  private[scala] def of[A](elems: List[A]): Set[A] = empty[A].withAll(elems)
  private[scala] def hashed[A]: Set[A] = new Set(Members.hashed[A])

  def apply[A](elems: A*): Set[A] = of(elems.toList)
  def empty[A]: Set[A] = new Set(Members[A]())
  def from[A](source: IterableOnce[A]): Set[A] = of(source.toList)

  extension [A](sets: Set[Set[A]]) def flatten: Set[A] = sets.similar(sets.listed.flatMap(_.listed))

  /** On the JVM a set is a function. */
  implicit def asFunction[A](set: Set[A]): A => Boolean = elem => set.contains(elem)
}
