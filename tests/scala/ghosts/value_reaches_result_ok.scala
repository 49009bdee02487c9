// expect: valid
import stainless.lang._
import stainless.annotation._

def next(x: BigInt, @ghost bound: BigInt): BigInt = {
  require(x < bound)
  x + 1
}.ensuring(_ <= bound)
