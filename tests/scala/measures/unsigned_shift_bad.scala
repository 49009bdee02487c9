// expect: unproved
// flags: --resource-limit=200000
import stainless.collection._
import stainless.lang._

object Bits {
  def parity(x: Int): Int = if (x == 0) 0 else (x & 1) ^ parity(x >> 1) // fails: measure missing, measure decreases
}
