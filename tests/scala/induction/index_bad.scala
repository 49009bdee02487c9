// expect: invalid
import stainless.collection._
import stainless.lang._

object Lemmas {
  def pastFirst[T](xs: List[T], ys: List[T], i: BigInt): Boolean = { // fails: postcondition
    require(xs.size <= i && i < xs.size + ys.size)
    (xs ++ ys)(i) == ys(0)
  }.holds
}
