// expect: invalid
// An enum case has the type of its enum, which chooses the overload.
object Program {
  enum Shape { case Dot; case Line(length: Int) }
  def kind(shape: Shape): Int = 1
  def kind(line: Shape.Line): Int = 2
  def testApplied(): Unit = { val line = Shape.Line(0); assert(kind(line) == 2) } // fails: body assertion
  def testNew(): Unit = assert(kind(new Shape.Line(0)) == 1) // fails: body assertion
  def testSingleton(): Unit = { var shape = Shape.Dot; shape = Shape.Line(0); assert(kind(shape) == 2) } // fails: body assertion
}
