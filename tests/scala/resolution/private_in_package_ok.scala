// expect: valid
// A private definition of a package cannot be imported from outside it.
package tools {
  private def level: Int = 1
}
object Defaults { def level: Int = 2 }
object Program {
  import Defaults._
  def test(): Unit = { import tools._; assert(level == 2) }
}
