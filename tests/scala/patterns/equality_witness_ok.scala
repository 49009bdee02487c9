// expect: valid
// why: a value of `Same[S, T]` shows that the two types are one

object Witness {
  sealed trait Same[S, T]
  case class Refl[A]() extends Same[A, A]
  def cast[S, T](same: Same[S, T], s: S): T = same match {
    case Refl() => s
  }
}
