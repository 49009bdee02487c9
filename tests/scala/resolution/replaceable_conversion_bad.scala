// expect: rejected
// An import from the JVM may bring in a conversion that comes before the program's own.
object Program {
  implicit class Timed(n: Int) { def seconds: Int = n }
  def test(): Unit = {
    import scala.concurrent.duration._
    val span = 1.seconds // error: may replace
  }
}
