package stainless.lang

/** The mathematical real numbers. */
@primitive("real") type Real

object Real {
  @primitive("syntax.convert") def apply(n: BigInt): Real
  @primitive("syntax.fraction") def apply(n: BigInt, d: BigInt): Real
}
