// expect: valid
// why: an assignment calls the setter beside the getter, whatever else has its name.
object Hidden {
  case class K(var k: Int) { def x: Int = 0; def x_=(v: Int): Unit = k = 1
    def go(): Unit = { def x_=(v: Int): Unit = k = 2; x = 5 } }
  def picked: Int = { val c = K(0); c.go(); c.k }
  def claim(): Unit = assert(picked == 1)
}
