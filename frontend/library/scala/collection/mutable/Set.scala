package scala.collection.mutable

/** A hashed set. The methods that it inherits see its members in an order of which nothing is known. */
final class Set[A](private var heldElements: scala.Set[A] = scala.Set.hashed[A], private[scala] var changes: BigInt = 0)
    extends Iterable[A] with runtime.MutableCollection {
  def toList: List[A] = heldElements.toList

  private def become(members: scala.Set[A]): Unit = {
    heldElements = members
    changes += 1
  }

  def contains(elem: A): Boolean = heldElements.contains(elem)
  def apply(elem: A): Boolean = heldElements.contains(elem)
  def size: Int = heldElements.size
  def isEmpty: Boolean = heldElements.isEmpty
  def nonEmpty: Boolean = heldElements.nonEmpty
  def toSet[B >: A]: scala.Set[B] = heldElements.toSet[B]
  def clone(): Set[A] = new Set(heldElements)
  def clear(): Unit = become(scala.Set.hashed[A])

  def +=(elem: A): Set[A] = { become(heldElements + elem); this }
  def -=(elem: A): Set[A] = { become(heldElements - elem); this }
  def ++=(elems: IterableOnce[A]): Set[A] = { become(heldElements.withAll(elems.toList)); this }
  def --=(elems: IterableOnce[A]): Set[A] = { become(heldElements -- elems); this }
  def addOne(elem: A): Set[A] = this += elem
  def addAll(elems: IterableOnce[A]): Set[A] = this ++= elems

  /** Tells whether the set has changed. */
  def add(elem: A): Boolean = { val isNew = !contains(elem); this += elem; isNew }
  def remove(elem: A): Boolean = { val wasThere = contains(elem); this -= elem; wasThere }

  // include predicates with items = heldElements, has = contains
  @primitive("syntax.withFilter") def withFilter(p: A => Boolean): Set[A]
  private[scala] def mapOption[B](f: {x: A with contains(x)} => Option[B]): Set[B] = new Set(heldElements.mapOption(f))
  def map[B](f: {x: A with contains(x)} => B): Set[B] = new Set(heldElements.map(f))
  def filter(p: {x: A with contains(x)} => Boolean): Set[A] = new Set(heldElements.filter(p))
  def filterNot(p: {x: A with contains(x)} => Boolean): Set[A] = new Set(heldElements.filterNot(p))
}

object Set {
  def apply[A](elems: A*): Set[A] = new Set(scala.Set.hashed[A].withAll(elems.toList))
  def empty[A]: Set[A] = new Set[A]
  def from[A](source: IterableOnce[A]): Set[A] = new Set(scala.Set.hashed[A].withAll(source.toList))
}

type HashSet[A] = Set[A]

object HashSet {
  export Set.{apply, empty, from}
}
