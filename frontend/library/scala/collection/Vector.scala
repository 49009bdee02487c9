package scala

sealed abstract class IndexedSeq[+A] extends Seq[A] {
  private[scala] def similar[B](elements: List[B]): IndexedSeq[B]

  def toIndexedSeq: IndexedSeq[A] = this

  // include sequence with Self = IndexedSeq, made = similar
  // include chunks with Self = IndexedSeq, items = toList, like = similar
  // include choices with Self = IndexedSeq, items = toList, like = similar
}

object IndexedSeq {
  private def of[A](elements: List[A]): IndexedSeq[A] = Vector.of(elements)

  // include factories with Self = IndexedSeq, like = of
  // include nested with Self = IndexedSeq, items = xs.toList, like = xs.similar
}

final class Vector[+A] private[scala] (elements: List[A]) extends IndexedSeq[A] {
  def toList: List[A] = elements
  private[scala] def similar[B](others: List[B]): Vector[B] = new Vector(others)

  // include sequence with Self = Vector, made = similar
  // include chunks with Self = Vector, items = toList, like = similar
  // include choices with Self = Vector, items = toList, like = similar
}

object Vector {
  private[scala] def of[A](elements: List[A]): Vector[A] = new Vector(elements)

  // include factories with Self = Vector, like = of
  // include nested with Self = Vector, items = xs.toList, like = of
}
