// expect: invalid
// A name may hold combining marks and connectors, and any mathematical or other symbol is an operator.
object Program {
  case class N(v: Int) { def ™(other: N): N = other }
  def names(): Unit = {
    val café = N(1)
    val a‿b = N(2)
    assert((café™a‿b).v == 1) // fails: body assertion
  }
}
