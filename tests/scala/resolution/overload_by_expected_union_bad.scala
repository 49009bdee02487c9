// expect: rejected
// scalac passes over the most specific overload, since an `Int` is none of the expected types.
object Program {
  def f(x: Int): Int = 1
  def f(x: Any): Boolean = true

  def union: Boolean | String = f(1) // error: a choice of `f`

  def g(x: Int): Long = 1L
  def g(x: Any): 2L = 2L

  def literal: 2L = g(1) // error: a choice of `g`
}
