package scala.runtime

/** The keys of a mutable map. They are a set, so this lacks the methods of `View` that would keep equal results apart. */
final class KeyView[A](elements: List[A]) extends Iterable[A] {
  def toList: List[A] = elements
  def contains(elem: A): Boolean = elements.has(elem)

  @primitive("syntax.withFilter") def withFilter(p: A => Boolean): KeyView[A]
}
