// expect: rejected
// why: a type argument that a pattern spells out shows nothing

object Witness {
  sealed trait Same[S, T]
  case class Refl[A]() extends Same[A, A]
  def cast[S, T](same: Same[S, T], s: S): T = same match {
    case _: Refl[BigInt] => s // error: expected
  }
}
