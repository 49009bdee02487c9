// expect: unproved
// flags: --timeout=5
// why: The deeper case exists.
import stainless.lang._

object Perfect {
  sealed abstract class Tree[T]
  case class Leaf[T](value: T) extends Tree[T]
  case class Deeper[T](halves: Tree[(T, T)]) extends Tree[T]
  def top[T](tree: Tree[T]): Boolean = tree match { // fails: match exhaustiveness
    case Leaf(_) => true

  }
}
