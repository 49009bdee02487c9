// expect: invalid
// An assignment in a block, or of a lone placeholder, is no named argument.
object Program {
  case class Probe() { infix def sees(x: Any): Boolean = x.isInstanceOf[Int] }
  inline def withThree(action: Int => Unit): Unit = action(3)
  def named(): Unit = assert(Probe() sees (x = 1))
  def block(): Unit = {
    var x = 0
    Probe() sees ({ x = 1 })
    assert(x == 0) // fails: body assertion
  }
  def placeholder(): Unit = {
    var sum = 0
    withThree(sum = _)
    assert(sum == 0) // fails: body assertion
  }
}
