package stainless.lang

import scala.collection.immutable
import stainless.collection.List
import stainless.jvm.Order

final class Set[T](val theSet: immutable.Set[T]) extends Serializable {
  private def inOrder: Seq[T] = Order.sortedBy(theSet)(member => member)

  def +(a: T): Set[T] = new Set(theSet + a)
  def -(a: T): Set[T] = new Set(theSet - a)
  def ++(a: Set[T]): Set[T] = new Set(theSet ++ a.theSet)
  def --(a: Set[T]): Set[T] = new Set(theSet -- a.theSet)
  def &(a: Set[T]): Set[T] = new Set(theSet & a.theSet)
  def contains(a: T): Boolean = theSet.contains(a)
  def subsetOf(b: Set[T]): Boolean = theSet.subsetOf(b.theSet)
  def isEmpty: Boolean = theSet.isEmpty
  def nonEmpty: Boolean = theSet.nonEmpty
  def withFilter(p: T => Boolean): Set[T] = this.filter(p)

  def toListPost(a: T): Unit = ()
  def withFilterPost(p: T => Boolean)(a: T): Unit = ()

  override def equals(other: Any): Boolean = other match {
    case that: Set[_] => theSet == that.theSet
    case _ => false
  }
  override def hashCode: Int = theSet.hashCode
  override def toString: String = inOrder.mkString("Set(", ", ", ")")
}

object Set {
  def apply[T](elems: T*): Set[T] = new Set(elems.toSet)
  def empty[T]: Set[T] = Set[T]()
  def fromScala[A](set: immutable.Set[A]): Set[A] = new Set(set)
  def mkString[A](set: Set[A], infix: String, fA: A => String): String = set.mkString(infix)(fA)

  /** What proofs only trust is no member, so that a program's own extension of the same name comes first. */
  implicit class TrustedOps[T](set: Set[T]) {
    def toScala: immutable.Set[T] = set.theSet
    def size: BigInt = BigInt(set.theSet.size)
    def toList: List[T] = List(set.inOrder: _*)
    def forall(p: T => Boolean): Boolean = set.theSet.forall(p)
    def exists(p: T => Boolean): Boolean = set.theSet.exists(p)
    def filter(p: T => Boolean): Set[T] = new Set(set.theSet.filter(p))
    def map[B](f: T => B): Set[B] = new Set(set.theSet.map(f))
    def flatMap[B](f: T => Set[B]): Set[B] = new Set(set.theSet.flatMap(member => f(member).theSet))
    def mkString(infix: String)(format: T => String): String = set.theSet.toSeq.map(format).sorted.mkString(infix)
    def filterPost(p: T => Boolean)(a: T): Unit = ()
    def mapPost1[B](f: T => B)(a: T): Unit = ()
    def mapPost2[B](f: T => B)(b: B): T = set.inOrder.find(member => f(member) == b).get
    def flatMapPost[B](f: T => Set[B])(b: B): Unit = ()
  }
}
