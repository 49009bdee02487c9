// expect: invalid
// why: the subject of an extractor is its first explicit parameter.
object Before {
  case class W(n: Int)
  object E { def unapply(using w: W)(x: Any): (Int, Int) = (w.n, 0) }
  given a: W = W(1)
  def picked: Int = (5: Any) match { case E(n, _) => n; case _ => 0 }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object After {
  case class W(n: Int)
  object E { def unapply(x: Int)(using w: W): (Int, Int) = (w.n, 0) }
  given a: W = W(1)
  def picked: Int = 5 match { case E(n, _) => n }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}
