// expect: invalid
// flags: --strict-arithmetic=false
// why: the left operand of an operator that ends in a colon runs first, even if the member is a function.
object Field {
  case class C(+: : Int => Int)
  def picked: Int = {
    var k = 0
    def a: Int = { k = k * 10 + 1; 0 }
    def c: C = { k = k * 10 + 2; C(x => x) }
    val z = a +: c
    k
  }
  def claim(): Unit = assert(picked != 12) // fails: body assertion
}

object Method {
  case class C() { def +: : Int => Int = x => x }
  def picked: Int = {
    var k = 0
    def a: Int = { k = k * 10 + 1; 0 }
    def c: C = { k = k * 10 + 2; C() }
    val z = a +: c
    k
  }
  def claim(): Unit = assert(picked != 12) // fails: body assertion
}
