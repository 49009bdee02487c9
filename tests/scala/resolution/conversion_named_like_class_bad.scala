// expect: invalid
// A conversion may have the name of the class that it builds.
object Program {
  final class Rich(val n: Int) { def same: Int = n }
  implicit def Rich(n: Int): Rich = new Rich(n)
  def test(): Unit = assert(1.same == 0) // fails: body assertion
}
