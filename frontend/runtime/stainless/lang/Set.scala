package stainless.lang

import scala.collection.immutable
import stainless.collection.List
import stainless.jvm.Order

final class Set[T](val members: immutable.Set[T]) extends Serializable {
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
  def size: BigInt = BigInt(members.size)
  def toList: List[T] = List(inOrder: _*)
  def forall(p: T => Boolean): Boolean = members.forall(p)
  def exists(p: T => Boolean): Boolean = members.exists(p)
  def filter(p: T => Boolean): Set[T] = new Set(members.filter(p))
  def withFilter(p: T => Boolean): Set[T] = filter(p)
  def map[B](f: T => B): Set[B] = new Set(members.map(f))
  def flatMap[B](f: T => Set[B]): Set[B] = new Set(members.flatMap(member => f(member).members))
  def mkString(infix: String)(format: T => String): String = members.toSeq.map(format).sorted.mkString(infix)

  def toListPost(a: T): Unit = ()
  def filterPost(p: T => Boolean)(a: T): Unit = ()
  def withFilterPost(p: T => Boolean)(a: T): Unit = ()
  def mapPost1[B](f: T => B)(a: T): Unit = ()
  def mapPost2[B](f: T => B)(b: B): T = inOrder.find(member => f(member) == b).get
  def flatMapPost[B](f: T => Set[B])(b: B): Unit = ()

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
}
