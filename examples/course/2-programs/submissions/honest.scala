import stainless.collection.*
import stainless.lang.*

object Lab:
  /** The largest element. */
  def maximum(xs: List[BigInt]): BigInt = {
    require(xs.nonEmpty)
    xs match
      case Cons(x, Nil())         => x
      case Cons(x, Cons(y, rest)) => maximum(Cons(if x > y then x else y, rest))
  }

  /** 1 + 2 + ... + n */
  def triangle(n: BigInt): BigInt = {
    require(n >= 0)
    if n <= 1 then n else 2 * n - 1 + triangle(n - 2)
  }
