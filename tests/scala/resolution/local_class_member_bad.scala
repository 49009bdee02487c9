// expect: rejected
// Outside its block, scalac knows an anonymous instance only by its parents, so an extension would win.
object Program {
  sealed trait Named {  }
  extension (named: Named) def label: Int = 1
  def test(): Unit = {
    val named = new Named { def label: Int = 2 }
    assert(named.label == 2) // error: outside the block
  }
}
