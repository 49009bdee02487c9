// expect: valid
// why: The `require` of an object's `@inline val` holds when it is initialised.
import stainless.lang._

object Program {
  def limit: Int = 1
  @inline val size: Int = { require(limit > 0); limit }
}
