package stainless.jvm

import stainless.lang.{Bag, Map, Real, Set}
import stainless.math.BitVectors.BV

/** Proofs assume that equal sets and maps list their members alike, so the order depends on nothing but the values.
  *
  * Numbers and strings have their usual order. Case classes go by their names, and then by their fields.
  */
object Order {
  def sortedBy[T](items: Iterable[T])(key: T => Any): Seq[T] =
    items.toList.sortWith((left, right) => compare(key(left), key(right)) < 0)

  private def compare(left: Any, right: Any): Int = (left, right) match {
    case (left: BigInt, right: BigInt) => left.compare(right)
    case (left: BV[_], right: BV[_]) => compare(left.underlying, right.underlying)
    case (left: Double, right: Double) => java.lang.Double.compare(left, right)
    case (left: Float, right: Float) => java.lang.Float.compare(left, right)
    case (left: Number, right: Number) => java.lang.Long.compare(left.longValue, right.longValue)
    case (left: Char, right: Char) => java.lang.Character.compare(left, right)
    case (left: Boolean, right: Boolean) => java.lang.Boolean.compare(left, right)
    case (left: String, right: String) => left.compareTo(right)
    case (left: Real, right: Real) => left.compare(right)
    case (left: Set[_], right: Set[_]) => compareSorted(left.theSet, right.theSet)
    case (left: Map[_, _], right: Map[_, _]) => compareSorted(left.theMap, right.theMap)
    case (left: Bag[_], right: Bag[_]) => compareSorted(left.theBag, right.theBag)
    case (left: Seq[_], right: Seq[_]) => compareAll(left.iterator, right.iterator)
    case _ =>
      var order = shortName(left).compareTo(shortName(right))
      if (order == 0) order = fullName(left).compareTo(fullName(right))
      if (order == 0) compareAll(fields(left), fields(right)) else order
  }

  private def compareSorted(left: Iterable[Any], right: Iterable[Any]): Int =
    compareAll(sortedBy(left)(identity).iterator, sortedBy(right)(identity).iterator)

  private def compareAll(left: Iterator[Any], right: Iterator[Any]): Int = {
    var order = 0
    while (order == 0 && left.hasNext && right.hasNext) order = compare(left.next(), right.next())
    if (order == 0) java.lang.Boolean.compare(left.hasNext, right.hasNext) else order
  }

  private def shortName(value: Any): String = value match {
    case product: Product => product.productPrefix
    case _ => ""
  }

  /** Equal pairs may be of different classes, which are specialised for numbers. */
  private def fullName(value: Any): String = if (value.isInstanceOf[(_, _)]) "" else value.getClass.getName

  private def fields(value: Any): Iterator[Any] = value match {
    case product: Product => product.productIterator
    case _ => Iterator.empty
  }
}
