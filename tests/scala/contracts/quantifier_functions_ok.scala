// expect: valid
// why: `Forall` and `Exists` depend only on the results of their predicates
import stainless.lang._
import stainless.annotation._

import stainless.lang.Quantifiers._
object Quantified {
  @ghost
  def same(p: BigInt => Boolean): Unit = {
    require(Forall((x: BigInt) => p(x) && p(x + 1)))
    ()
  }.ensuring(_ => !Exists((x: BigInt) => !p(x)))
}
