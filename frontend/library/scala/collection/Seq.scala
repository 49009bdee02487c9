package scala

import stainless.annotation.extern

/** An immutable, finite sequence. Two are equal if they have equal elements in the same order, whatever their classes. */
sealed abstract class Seq[+A] extends Iterable[A] {
  /** A sequence of the class that the JVM gives to what is made from this one. */
  private[scala] def similar[B](elements: List[B]): Seq[B]

  /** No two calls are known to agree, since equal sequences may have different classes. */
  @extern private[scala] def isList: Boolean = ???

  def length: Int = toList.length
  def apply(index: Int): A = { require(0 <= index && index < toList.length); toList.apply(index) }
  def toSeq: Seq[A] = this
  def iterator: Iterator[A] = new Iterator(toList)
  def reverseIterator: Iterator[A] = new Iterator(toList.reverse)

  // include positions with items = toList, has = toList.has
  def indexOf[B >: A](elem: B, from: Int): Int = toList.indexOf[B](elem, from)
  // include sequence with Self = Seq, made = similar
  // include chunks with Self = Seq, items = toList, like = similar
  // include choices with Self = Seq, items = toList, like = similar
}

object Seq {
  private def of[A](elements: List[A]): Seq[A] = elements

  // include factories with Self = Seq, like = of
  // include nested with Self = Seq, items = xs.toList, like = xs.similar

  implicit def wrapString(text: String): IndexedSeq[Char] = new runtime.OtherSeq(runtime.StringOps.charsOf(text))
  implicit def copyArray[A](array: Array[A]): IndexedSeq[A] = new runtime.OtherSeq(runtime.ArrayOps.listOf(array))
}

object +: {
  def unapply[A](xs: List[A]): Option[(A, List[A])] = if (xs.isEmpty) None else Some((xs.head, xs.tail))
  def unapply[A](xs: Vector[A]): Option[(A, Vector[A])] = if (xs.isEmpty) None else Some((xs.head, xs.tail))
  def unapply[A](xs: IndexedSeq[A]): Option[(A, IndexedSeq[A])] = if (xs.isEmpty) None else Some((xs.head, xs.tail))
  def unapply[A](xs: Seq[A]): Option[(A, Seq[A])] = if (xs.isEmpty) None else Some((xs.head, xs.tail))
}

object :+ {
  def unapply[A](xs: List[A]): Option[(List[A], A)] = if (xs.isEmpty) None else Some((xs.init, xs.last))
  def unapply[A](xs: Vector[A]): Option[(Vector[A], A)] = if (xs.isEmpty) None else Some((xs.init, xs.last))
  def unapply[A](xs: IndexedSeq[A]): Option[(IndexedSeq[A], A)] = if (xs.isEmpty) None else Some((xs.init, xs.last))
  def unapply[A](xs: Seq[A]): Option[(Seq[A], A)] = if (xs.isEmpty) None else Some((xs.init, xs.last))
}
