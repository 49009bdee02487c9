// expect: valid
// Whether a hexadecimal literal is negative as a `Long` depends on overloads and on the version of Scala.
object Program {
  def masks: Array[Long] = Array(0xFFFFFFFFL)
  def test(): Unit = assert(masks(0) > 0)
}
