package scala.runtime

import stainless.lang.decreases

/** An array as a sequence. Each method reads all the elements first, and one that gives an array gives a new one. */
object ArrayOps {
  extension [A](xs: Array[A]) {
    def toList: List[A] = listOf(xs)
    def toSeq: Seq[A] = new OtherSeq(listOf(xs))
    def toIndexedSeq: IndexedSeq[A] = new OtherSeq(listOf(xs))
    def headOption: Option[A] = if (xs.isEmpty) None else Some(xs(0))
    def lastOption: Option[A] = if (xs.isEmpty) None else Some(xs(xs.length - 1))

    // include predicates with items = listOf(xs), has = listOf(xs).has
    // include searches with items = listOf(xs), has = listOf(xs).has
    // include summaries with items = listOf(xs)
    // include positions with items = listOf(xs), has = listOf(xs).has
    def indexOf(elem: A, from: Int): Int = {
      require(from >= 0)
      listOf(xs).indexOf(elem, from)
    }
    // include mappings with Self = Array, items = listOf(xs), has = listOf(xs).has, like = arrayOf
    // include slices with Self = Array, items = listOf(xs), has = listOf(xs).has, like = arrayOf, Other = IterableOnce
    // include groups with Self = Array, items = listOf(xs), has = listOf(xs).has, like = arrayOf
    // include arrangements with Self = Array, items = listOf(xs), has = listOf(xs).has, like = arrayOf
  }

  extension [A](elem: A) def +:(xs: Array[A]): Array[A] = arrayOf(new ::(elem, listOf(xs)))

  extension [K, V](xs: Array[(K, V)]) def toMap: Map[K, V] = Map.from(listOf(xs))
  extension [A, B](xs: Array[(A, B)]) def unzip: (Array[A], Array[B]) =
    (arrayOf(listOf(xs).map(_._1)), arrayOf(listOf(xs).map(_._2)))
  extension [A](xs: Array[Array[A]]) def flatten: Array[A] = arrayOf(listOf(xs).flatMap(row => listOf(row)))

  private[scala] def listOf[A](xs: Array[A]): List[A] = from(xs, 0)

  private def from[A](xs: Array[A], start: Int): List[A] = {
    require(0 <= start && start <= xs.length)
    decreases(xs.length - start)
    if (start == xs.length) Nil else new ::(xs(start), from(xs, start + 1))
  }.ensuring(res => res.length == xs.length - start)

  private[scala] def arrayOf[A](elements: List[A]): Array[A] = {
    if (elements.isEmpty) Array[A]() else filled(Array.fill(elements.length)(elements.head), 0, elements)
  }.ensuring(res => res.length == elements.length)

  private def filled[A](xs: Array[A], start: Int, rest: List[A]): Array[A] = {
    require(0 <= start && xs.length - start == rest.length)
    decreases(rest)
    if (rest.isEmpty) xs else filled(xs.updated(start, rest.head), start + 1, rest.tail)
  }.ensuring(res => res.length == xs.length)
}
