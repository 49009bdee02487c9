// expect: unproved
// why: Equal collections may differ on the JVM in their order, their class and their text.
object Tables {
  def order(a: Set[Int], b: Set[Int]): Unit = { require(a == b); assert(a.toList == b.toList) } // fails: body assertion
  def first(): Unit = assert(Map(1 -> 1, 2 -> 2).head == Map(2 -> 2, 1 -> 1).head) // fails: body assertion
  def setText(): Unit = assert(Set(1, 2).toString == Set(2, 1).toString) // fails: body assertion
  def text(a: Seq[Int], b: Seq[Int]): Unit = { require(a == b); assert(a.toString == b.toString) } // fails: body assertion
  def nested(): Unit = assert(Option(List(1)).toString == Option(Vector(1)).toString) // fails: body assertion

  def cells(xs: Seq[Int]): Int = xs match { // fails: match exhaustiveness
    case Nil => 0
    case first :: _ => first
  }
}
