// expect: rejected
// why: The cases of an enum are built first in its companion, one after the other.
enum Size {
  case Small // error: may read `base`
  val width: Int = Size.base
}
object Size { val base: Int = 5 }

enum Turn {
  case Left // error: may use `Left`
  val isLeft: Boolean = this == Turn.Left
}
