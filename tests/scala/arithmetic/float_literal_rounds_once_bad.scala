// expect: invalid
// These digits lie just below the middle of two floats, and the nearest double is that middle.
object Program {
  def rounded(): Unit = {
    val f: Float = 1.000000178813934326171874999
    assert(f == 1.0000002f) // fails: body assertion
  }
}
