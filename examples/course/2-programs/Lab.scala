import stainless.collection.*
import stainless.lang.*

object Lab:
  /** The largest element. */
  def maximum(xs: List[BigInt]): BigInt = {
    require(xs.nonEmpty)
    ???
  }

  /** 1 + 2 + ... + n */
  def triangle(n: BigInt): BigInt = {
    require(n >= 0)
    ???
  }
