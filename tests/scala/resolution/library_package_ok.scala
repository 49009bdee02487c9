// expect: valid
// why: what a program adds to a package of the library does not change the library

package stainless.lang {
  def require(condition: Boolean): Unit = ()
}

object Uses {
  def get: Int = stainless.lang.Some(1).get
}
