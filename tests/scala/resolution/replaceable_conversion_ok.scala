// expect: valid
// An import from the JVM may bring in a conversion that comes before the program's own.
object Program {
  implicit class Timed(n: Int) { def seconds: Int = n }
  def test(): Unit = {
    val span = 1.seconds
  }
}
