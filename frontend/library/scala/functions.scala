package scala

/** A given instance is an implicit conversion. */
abstract class Conversion[-A, +B] {
  @stainless.annotation.pure def apply(x: A): B
}

/** What `A ?=> B` stands for. */
opaque type ContextFunction1[-A, +B] = A => B

object Function1 {
  extension [A, B](f: A => B) {
    def andThen[C](g: B => C): A => C = (x: A) => g(f(x))
    def compose[C](g: C => A): C => B = (x: C) => f(g(x))
  }
}
