package stainless.lang

import stainless.annotation._

/** Postconditions for function values.
  *
  * `ensures(f, post)` says that `post` relates every argument of `f` to its result. Prove it with
  * `unfold(ensures(f, post))`, and use it for one argument with `ensuresOf`.
  */
object Ensures {
  @ghost @opaque
  def ensures[A, B](f: A => B, post: (A, B) => Boolean): Boolean =
    forall((a: A) => post(a, f(a)))

  @ghost @opaque
  def ensuresOf[A, B](f: A => B, post: (A, B) => Boolean)(a: A): Unit = {
    require(ensures[A, B](f, post))
    unfold(ensures[A, B](f, post))
  }.ensuring(_ => post(a, f(a)))

  @ghost @opaque
  def ensures2[A1, A2, B](f: (A1, A2) => B, post: (A1, A2, B) => Boolean): Boolean =
    forall((a1: A1, a2: A2) => post(a1, a2, f(a1, a2)))

  @ghost @opaque
  def ensures2of[A1, A2, B](f: (A1, A2) => B, post: (A1, A2, B) => Boolean)(a1: A1, a2: A2): Unit = {
    require(ensures2[A1, A2, B](f, post))
    unfold(ensures2[A1, A2, B](f, post))
  }.ensuring(_ => post(a1, a2, f(a1, a2)))

  @ghost @opaque
  def ensures3[A1, A2, A3, B](f: (A1, A2, A3) => B, post: (A1, A2, A3, B) => Boolean): Boolean =
    forall((a1: A1, a2: A2, a3: A3) => post(a1, a2, a3, f(a1, a2, a3)))

  @ghost @opaque
  def ensures3of[A1, A2, A3, B](f: (A1, A2, A3) => B, post: (A1, A2, A3, B) => Boolean)(
      a1: A1, a2: A2, a3: A3): Unit = {
    require(ensures3[A1, A2, A3, B](f, post))
    unfold(ensures3[A1, A2, A3, B](f, post))
  }.ensuring(_ => post(a1, a2, a3, f(a1, a2, a3)))

  @ghost @opaque
  def ensures4[A1, A2, A3, A4, B](f: (A1, A2, A3, A4) => B, post: (A1, A2, A3, A4, B) => Boolean): Boolean =
    forall((a1: A1, a2: A2, a3: A3, a4: A4) => post(a1, a2, a3, a4, f(a1, a2, a3, a4)))

  @ghost @opaque
  def ensures4of[A1, A2, A3, A4, B](f: (A1, A2, A3, A4) => B, post: (A1, A2, A3, A4, B) => Boolean)(
      a1: A1, a2: A2, a3: A3, a4: A4): Unit = {
    require(ensures4[A1, A2, A3, A4, B](f, post))
    unfold(ensures4[A1, A2, A3, A4, B](f, post))
  }.ensuring(_ => post(a1, a2, a3, a4, f(a1, a2, a3, a4)))
}
