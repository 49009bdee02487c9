import stainless.collection.*
import stainless.lang.*

object Lab:
  /** The largest element. */
  def maximum(xs: List[BigInt]): BigInt = {
    require(xs.nonEmpty)
    xs match
      case Cons(x, Nil()) => x
      case Cons(x, rest)  => if x > maximum(rest) then x else maximum(rest)
  }

  /** 1 + 2 + ... + n */
  def triangle(n: BigInt): BigInt = {
    require(n >= 0)
    if n == 0 then BigInt(0) else n + triangle(n - 1)
  }
