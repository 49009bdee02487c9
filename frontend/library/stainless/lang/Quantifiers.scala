package stainless.lang

import stainless.annotation._

/** Quantifiers that the solver never instantiates by itself. A proof does so by calling a lemma. */
object Quantifiers {
  @ghost @opaque
  def Forall[A](p: A => Boolean): Boolean = {
    forall((a: A) => p(a))
  }.ensuring(res => res == forall((a: A) => p(a)))

  @ghost @opaque
  def ForallOf[A](p: A => Boolean)(a: A): Unit = {
    require(Forall[A](p))
    unfold(Forall[A](p))
  }.ensuring(_ => p(a))

  @ghost @opaque
  def Forall2[A, B](p: (A, B) => Boolean): Boolean =
    forall((a: A, b: B) => p(a, b))

  @ghost @opaque
  def Forall2of[A, B](p: (A, B) => Boolean)(a: A, b: B): Unit = {
    require(Forall2[A, B](p))
    unfold(Forall2[A, B](p))
  }.ensuring(_ => p(a, b))

  @ghost @opaque
  def Forall3[A, B, C](p: (A, B, C) => Boolean): Boolean =
    forall((a: A, b: B, c: C) => p(a, b, c))

  @ghost @opaque
  def Forall3of[A, B, C](p: (A, B, C) => Boolean)(a: A, b: B, c: C): Unit = {
    require(Forall3[A, B, C](p))
    unfold(Forall3[A, B, C](p))
  }.ensuring(_ => p(a, b, c))

  @ghost @opaque
  def Forall4[A, B, C, D](p: (A, B, C, D) => Boolean): Boolean =
    forall((a: A, b: B, c: C, d: D) => p(a, b, c, d))

  @ghost @opaque
  def Forall4of[A, B, C, D](p: (A, B, C, D) => Boolean)(a: A, b: B, c: C, d: D): Unit = {
    require(Forall4[A, B, C, D](p))
    unfold(Forall4[A, B, C, D](p))
  }.ensuring(_ => p(a, b, c, d))

  @ghost @opaque
  def Forall5[A, B, C, D, E](p: (A, B, C, D, E) => Boolean): Boolean =
    forall((a: A, b: B, c: C, d: D, e: E) => p(a, b, c, d, e))

  @ghost @opaque
  def Forall5of[A, B, C, D, E](p: (A, B, C, D, E) => Boolean)(a: A, b: B, c: C, d: D, e: E): Unit = {
    require(Forall5[A, B, C, D, E](p))
    unfold(Forall5[A, B, C, D, E](p))
  }.ensuring(_ => p(a, b, c, d, e))

  @ghost @opaque
  def Exists[T](p: T => Boolean): Boolean = {
    !Forall[T]((x: T) => !p(x))
  }.ensuring(res => res == !forall((x: T) => !p(x)))

  /** The axiom of choice, from which the lemmas about `Exists` follow. */
  @ghost @extern @pure
  private def counterexample[T](p: T => Boolean): T = {
    require(!Forall[T](p))
    (??? : T)
  }.ensuring(res => !p(res))

  @ghost @opaque
  def ExistsThe[T](w: T)(p: T => Boolean): Unit = {
    require(p(w))
    val fails = (x: T) => !p(x)
    unfold(Exists[T](p))
    if (Forall[T](fails)) ForallOf[T](fails)(w)
  }.ensuring(_ => Exists[T](p))

  @ghost @opaque
  def pickWitness[T](p: T => Boolean): T = {
    require(Exists[T](p))
    unfold(Exists[T](p))
    counterexample[T]((x: T) => !p(x))
  }.ensuring(res => p(res))

  @ghost @opaque
  def notExists[T](p: T => Boolean): Unit = {
    require(!Exists[T](p))
    unfold(Exists[T](p))
  }.ensuring(_ => Forall[T]((x: T) => !p(x)))

  @ghost @opaque
  def notForall[T](p: T => Boolean): Unit = {
    require(!Forall[T](p))
    ExistsThe[T](counterexample[T](p))((x: T) => !p(x))
  }.ensuring(_ => Exists[T]((x: T) => !p(x)))

  @ghost @opaque
  def notExistsNot[T](p: T => Boolean): Unit = {
    require(!Exists[T]((x: T) => !p(x)))
    if (!Forall[T](p)) notForall[T](p)
  }.ensuring(_ => Forall[T](p))

  /** The definition of `semiInverse`, inlined so that one `unfold` reaches the quantifier. */
  @ghost @inline
  def semiInverseBody[X, Y](f: X => Y, g: Y => X): Boolean = Forall[Y]((y: Y) => f(g(y)) == y)

  /** Whether `f` undoes `g`. */
  @ghost
  def semiInverse[X, Y](f: X => Y, g: Y => X): Boolean = semiInverseBody[X, Y](f, g)

  /** A function `f` that is one-to-one, because `witness` undoes it. */
  case class Injection[A, B](f: A => B, witness: B => A) {
    require(semiInverse[B, A](witness, f))

    def apply(a: A): B = f(a)

    @ghost
    def lemmaInv(): Unit = {
      ()
    }.ensuring(_ => semiInverse[B, A](witness, f))
  }

  /** Two functions that undo each other. */
  case class Bijection[A, B](f: A => B, g: B => A) {
    require(semiInverse[A, B](f, g) && semiInverse[B, A](g, f))

    @ghost
    def lemmaInv(): Unit = {
      ()
    }.ensuring(_ => semiInverse[A, B](f, g) && semiInverse[B, A](g, f))
  }
}
