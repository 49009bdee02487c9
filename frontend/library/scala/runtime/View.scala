package scala.runtime

/** An `Iterable` that is known to be no set, such as the values of a map. So mapping it keeps every element. */
final class View[+A](elements: List[A]) extends Iterable[A] {
  def toList: List[A] = elements

  // include mappings with Self = View, items = toList, has = toList.has, like = new View
  // include slices with Self = View, items = toList, has = toList.has, like = new View, Other = IterableOnce
  // include groups with Self = View, items = toList, has = toList.has, like = new View
}

object View {
  extension [A](xs: View[Iterable[A]]) def flatten: View[A] = new View(xs.toList.flatMap(inner => inner))
  extension [A](xs: View[Option[A]]) def flatten: View[A] = new View(xs.toList.mapOption(inner => inner))
}
