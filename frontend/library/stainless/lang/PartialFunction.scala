package stainless.lang

import stainless.annotation._

/** A function that may be applied only where `pre` holds. `PartialFunction.apply` builds one. */
@partialFunction
case class ~>[A, B](pre: A => Boolean, f: A => B) {
  def apply(a: A): B = {
    require(pre(a))
    f(a)
  }
}

/** A partial function whose results all satisfy `post`. */
case class ~>>[A, B](f: A ~> B, post: B => Boolean) {
  require(forall((a: A) => !f.pre(a) || post(f.apply(a))))

  def pre: A => Boolean = f.pre

  def apply(a: A): B = {
    require(f.pre(a))
    f.apply(a)
  }.ensuring(res => post(res))
}

/** Turns a lambda into a partial function, whose domain is the lambda's `require` or its cases.
  *
  * {{{
  * val inverse: BigInt ~> BigInt = PartialFunction { (x: BigInt) => require(x != 0); 100 / x }
  * }}}
  */
object PartialFunction {
  @primitive("partial")
  def apply[A, B](f: A => B): A ~> B

  @primitive("partial")
  def apply[A, B, C](f: (A, B) => C): (A, B) ~> C

  @primitive("partial")
  def apply[A, B, C, D](f: (A, B, C) => D): (A, B, C) ~> D
}
