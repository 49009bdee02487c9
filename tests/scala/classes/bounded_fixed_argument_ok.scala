// expect: valid
// A type parameter with no bound may be any of the types that a subclass fixes.
object BoundedFixedArgument {
  sealed trait Tag[T]
  case class Pair() extends Tag[(BigInt, BigInt)]
  case class Other[T]() extends Tag[T]

  def isOther[T](tag: Tag[T]): Boolean = tag match {
    case _: Other[?] => true
    case _ => false
  }
}
