package scala.runtime

/** A sequence whose class on the JVM the library does not have, such as `ArraySeq`. So its text cannot be run. */
final class OtherSeq[+A](elements: List[A]) extends IndexedSeq[A] {
  def toList: List[A] = elements
  private[scala] def similar[B](others: List[B]): IndexedSeq[B] = new OtherSeq(others)
}
