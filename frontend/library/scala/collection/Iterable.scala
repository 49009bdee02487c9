package scala

/** A collection of which only the elements and their order are known. */
sealed abstract class Iterable[+A] extends IterableOnce[A] {
  def size: Int = toList.length
  def isEmpty: Boolean = toList.isEmpty
  def nonEmpty: Boolean = toList.nonEmpty
  def toSeq: Seq[A] = new runtime.OtherSeq(toList)
  def toIndexedSeq: IndexedSeq[A] = new runtime.OtherSeq(toList)

  // include predicates with items = toList, has = toList.has
  // include searches with items = toList, has = toList.has
  // include summaries with items = toList
  // include ends with items = toList
}

object Iterable {
  def apply[A](elems: A*): Iterable[A] = elems.toList
  def empty[A]: Iterable[A] = Nil

  implicit def wrapString(text: String): Iterable[Char] = Seq.wrapString(text)
}
