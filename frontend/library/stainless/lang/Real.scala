package stainless.lang

/** The mathematical real numbers. */
@primitive("real") type Real

object Real {
  @primitive("syntax.convert") def apply(integer: BigInt): Real
  @primitive("syntax.fraction") def apply(numerator: BigInt, denominator: BigInt): Real
}
