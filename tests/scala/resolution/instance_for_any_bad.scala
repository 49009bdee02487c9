// expect: invalid
// why: a class that takes `Any` for a contravariant parameter is an instance at every argument.
object Given {
  case class W(n: Int)
  given Conversion[Any, W] with { def apply(x: Any): W = W(1) }
  def picked: Int = { val w: W = 3; w.n }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}
