// expect: rejected
// why: The JVM does not compare what an instance captures, so the two are equal.
object Captures {
  sealed trait Shape { def size: BigInt }
  def make(n: BigInt): Shape = {
    case class Dot() extends Shape { def size = n }
    Dot()
  }
  def f(): Unit = assert(make(1) != make(2)) // error: whose `n` the JVM leaves out
}
