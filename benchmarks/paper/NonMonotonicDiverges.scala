// expect: rejected
// No function here is recursive, yet `loop` never returns: g(D(g)) reduces to D(g).f(D(g)), and
// that to g(D(g)) again. D is not strictly positive, so it cannot be used without an index.
object NonMonotonicDiverges {
  case class D(f: D => Unit)

  def g(d: D): Unit = d.f(d) // error: `D` occurs to the left of an arrow

  def loop(): Unit = g(D(g)) // error: `D` occurs to the left of an arrow
}
