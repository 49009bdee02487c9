package scala

/** Whatever has elements: a collection, an `Option` or an `Iterator`.
  *
  * Every method that reads elements is written once, for `List`. The other classes include forwarders to those from
  * `parts/`, in which `items` is the list of the elements, and `like` makes a `Self` of a list.
  */
sealed trait IterableOnce[+A] {
  def toList: List[A]
}

object IterableOnce {
  implicit def wrapArray[A](array: Array[A]): IterableOnce[A] = runtime.ArrayOps.listOf(array)
  implicit def wrapString(text: String): IterableOnce[Char] = runtime.StringOps.charsOf(text)

  /** Of several bindings for one key, the last wins. */
  extension [K, V](pairs: IterableOnce[(K, V)]) def toMap: Map[K, V] = Map.empty[K, V].withAll(pairs.toList)
}
