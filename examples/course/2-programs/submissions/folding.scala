import stainless.collection.*
import stainless.lang.*

object Lab:
  /** The largest element. */
  def maximum(xs: List[BigInt]): BigInt = {
    require(xs.nonEmpty)
    xs.tail.foldLeft(xs.head)((x, y) => if x >= y then x else y)
  }

  /** 1 + 2 + ... + n */
  def triangle(n: BigInt): BigInt = {
    require(n >= 0)
    n * (n + 1) / 2
  }
