// expect: invalid
// A literal with a written type is no constant, and is not narrowed.
object Program {
  extension (b: Byte) def width: Int = 8
  implicit class Wide(n: Int) { def width: Int = 32 }
  def chosen(): Unit = assert((1: Int).width == 8) // fails: body assertion
}
