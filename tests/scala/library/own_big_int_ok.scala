// expect: valid
// why: `stainless.lang` has a `BigInt` of its own, which is also a pattern
import stainless.lang._

def small(n: BigInt): Int = n match {
  case BigInt(3) => 3
  case _ => 0
}

def three(): Unit = assert(small(stainless.lang.BigInt(3)) == 3)
