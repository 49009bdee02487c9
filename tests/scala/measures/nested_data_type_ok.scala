// expect: valid
// flags: --timeout=5
// why: A type may recurse at another type argument.
import stainless.lang._

object Perfect {
  sealed abstract class Tree[T]
  case class Leaf[T](value: T) extends Tree[T]
  case class Deeper[T](halves: Tree[(T, T)]) extends Tree[T]
  def top[T](tree: Tree[T]): Boolean = tree match {
    case Leaf(_) => true
    case Deeper(_) => false
  }
}
