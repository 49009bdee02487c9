// expect: valid
// An inner wildcard import from the JVM hides an outer one that has the same name.
object Program {
  object Own { def clamped(n: Int, m: Int): Int = 0 }
  import Own._
  def test(): Int = {
    import scala.math._
    clamped(1, 2)
  }
}
