// expect: rejected
import stainless.lang._
import stainless.annotation._

def next(x: BigInt, @ghost bound: BigInt): BigInt = {
  require(x < bound)
  bound // error: `bound` is ghost, so the result of `next`
}.ensuring(_ <= bound)
