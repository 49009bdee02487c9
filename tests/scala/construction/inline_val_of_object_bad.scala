// expect: invalid
// why: An `@inline val` of an object is initialised, so nobody else owes its `require`.
import stainless.lang._

object Program {
  def limit: Int = 0
  @inline val size: Int = { require(limit > 0); limit } // fails: precondition
}
