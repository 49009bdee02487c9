package stainless.lang

import scala.collection.immutable
import stainless.collection.List
import stainless.jvm.Order

final class Set[T](private[stainless] val members: immutable.Set[T]) extends Serializable {
  private def inOrder: Seq[T] = Order.sortedBy(members)(member => member)

  def +(elem: T): Set[T] = new Set(members + elem)
  def -(elem: T): Set[T] = new Set(members - elem)
  def ++(that: Set[T]): Set[T] = new Set(members ++ that.members)
  def --(that: Set[T]): Set[T] = new Set(members -- that.members)
  def &(that: Set[T]): Set[T] = new Set(members & that.members)
  def contains(elem: T): Boolean = members.contains(elem)
  def subsetOf(that: Set[T]): Boolean = members.subsetOf(that.members)
  def isEmpty: Boolean = members.isEmpty
  def nonEmpty: Boolean = members.nonEmpty
  def withFilter(p: T => Boolean): Set[T] = this.filter(p)

  def toListPost(a: T): Unit = ()
  def withFilterPost(p: T => Boolean)(a: T): Unit = ()

  override def equals(other: Any): Boolean = other match {
    case that: Set[_] => members == that.members
    case _ => false
  }
  override def hashCode: Int = members.hashCode
  override def toString: String = inOrder.mkString("Set(", ", ", ")")
}

object Set {
  def apply[T](elems: T*): Set[T] = new Set(elems.toSet)
  def empty[T]: Set[T] = Set[T]()
  def mkString[A](set: Set[A], infix: String, fA: A => String): String = set.mkString(infix)(fA)

  /** What proofs only trust is no member, so that a program's own extension of the same name comes first. */
  implicit class TrustedOps[T](set: Set[T]) {
    def size: BigInt = BigInt(set.members.size)
    def toList: List[T] = List(set.inOrder: _*)
    def forall(p: T => Boolean): Boolean = set.members.forall(p)
    def exists(p: T => Boolean): Boolean = set.members.exists(p)
    def filter(p: T => Boolean): Set[T] = new Set(set.members.filter(p))
    def map[B](f: T => B): Set[B] = new Set(set.members.map(f))
    def flatMap[B](f: T => Set[B]): Set[B] = new Set(set.members.flatMap(member => f(member).members))
    def mkString(infix: String)(format: T => String): String = set.members.toSeq.map(format).sorted.mkString(infix)
    def filterPost(p: T => Boolean)(a: T): Unit = ()
    def mapPost1[B](f: T => B)(a: T): Unit = ()
    def mapPost2[B](f: T => B)(b: B): T = set.inOrder.find(member => f(member) == b).get
    def flatMapPost[B](f: T => Set[B])(b: B): Unit = ()
  }
}
