// expect: rejected
// why: Arrays compare by identity.
import stainless.lang._

object Arrays {
  def claim: Unit = assert(Array(1) == Array(1)) // error: by identity
}
