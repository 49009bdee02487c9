package scala.runtime

/** What an `Option` gains as an `Iterable`. */
object OptionOps {
  extension [A](option: Option[A]) {
    def size: Int = if (option.isEmpty) 0 else 1
    def toSeq: Seq[A] = option.toList
    def count(p: {x: A with option.toList.has(x)} => Boolean): Int = option.toList.count(p)
    def find(p: {x: A with option.toList.has(x)} => Boolean): Option[A] = option.toList.find(p)
    def foldLeft[B](z: B)(op: (B, {x: A with option.toList.has(x)}) => B): B = option.toList.foldLeft(z)(op)
    def ++[B >: A](that: IterableOnce[B]): View[B] = new View(option.toList.++[B](that))

    // include ends with items = option.toList
    // include summaries with items = option.toList
  }
}
