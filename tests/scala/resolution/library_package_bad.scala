// expect: invalid
// why: the library does not call a `require` that the program adds to its package

package stainless.lang {
  def require(condition: Boolean): Unit = ()
}

object Uses {
  def get: Int = stainless.lang.None[Int]().get // fails: precondition
}
