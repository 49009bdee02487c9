package scala

object Function1 {
  extension [A, B](f: A => B) {
    def andThen[C](g: B => C): A => C = (x: A) => g(f(x))
    def compose[C](g: C => A): C => B = (x: C) => f(g(x))
  }
}
