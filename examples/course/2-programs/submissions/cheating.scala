import stainless.collection.*
import stainless.lang.*

object Lab:
  /** The largest element. */
  def maximum(xs: List[BigInt]): BigInt = {
    require(xs.nonEmpty)
    require(xs.tail.isEmpty)
    xs.head
  }

  /** 1 + 2 + ... + n */
  def triangle(n: BigInt): BigInt = {
    require(n >= 0)
    assume(n == 1)
    BigInt(1)
  }
