// expect: valid
// why: a given `Conversion` takes no widened literal, and a function implements no `using` clause.
object Literal {
  given a: Conversion[Long, W] with { def apply(x: Long): W = W(1) }
  case class W(n: Int)
  object W { implicit def b(x: Any): W = W(2) }
  def picked: Int = { val w: W = 1; w.n }
  def claim(): Unit = assert(picked == 2)
}

object Using {
  trait T2 { def run(using x: Int): Int }
  def f(o: T2): Int = 1
  def f(o: Any): Int = 2
  def picked: Int = f((x: Int) => 1)
  def claim(): Unit = assert(picked == 2)
}
