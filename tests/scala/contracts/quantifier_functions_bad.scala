// expect: unproved
// why: predicates that differ on some value are not interchangeable
import stainless.lang._
import stainless.annotation._

import stainless.lang.Quantifiers._
object Quantified {
  @ghost
  def same(p: BigInt => Boolean): Unit = {
    require(Forall((x: BigInt) => p(x) || p(x + 1)))
    () // fails: postcondition
  }.ensuring(_ => !Exists((x: BigInt) => !p(x)))
}
