// expect: rejected
// A `Pair` is a `Tag[T]` for some `T` below the bound, but is no `Tag[(Any, Any)]`.
object BoundedFixedArgument {
  sealed trait Tag[T]
  case class Pair() extends Tag[(BigInt, BigInt)]
  case class Other[T]() extends Tag[T]

  def isOther[T <: (Any, Any)](tag: Tag[T]): Boolean = tag match { // error: known only by its bound
    case _: Other[?] => true
    case _ => false
  }
}
