// expect: invalid
// A written `apply` or `copy` replaces the generated one only if they clash, and a private constructor hides both.
object Program {
  case class Meters(n: Int) { def copy(text: String): Int = 1 }
  object Meters { def apply(n: Long): Meters = new Meters(7) }
  def testApply(): Unit = assert(Meters(0).n == 7) // fails: body assertion
  def testCopy(): Unit = assert(Meters(0).copy(3).n == 1) // fails: body assertion

  case class Secret private (n: Int)
  object Secret { def apply(n: Long): Secret = new Secret(7) }
  def testPrivate(): Unit = assert(Secret(0).n == 0) // fails: body assertion
}
