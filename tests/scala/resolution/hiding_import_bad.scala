// expect: rejected
// An inner wildcard import from the JVM hides an outer one that has the same name.
object Program {
  object Own { def addExact(n: Int, m: Int): Int = 0 }
  import Own._
  def test(): Int = {
    import scala.math._
    addExact(1, 2) // error: may hide
  }
}
