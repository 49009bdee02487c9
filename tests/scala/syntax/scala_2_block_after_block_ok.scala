// expect: valid
// flags: --scala=2
// In Scala 2 a block on the next line is an argument of a call, but not of a block, a `match` or a class body.
object Program {
  trait Mark
  def second(a: Int)(b: Int): Int = b
  def steps(): Unit = {
    var x = 0
    if (x == 0) { x = 1 }
    { x += 1 }
    x match { case _ => x += 1 }
    { x += 1 }
    val mark = new Mark {}
    { x += 1 }
    val y = second { 1 }
    { 2 }
    assert(x == 5 && y == 2)
  }
  def kind(x: Int): Int = 1
  def kind(x: Int => Int): Int = 2
  def function(): Unit = {
    val same = { (x: Int) => x }
    { 2 }
    assert(kind(same) == 2)
  }
}
