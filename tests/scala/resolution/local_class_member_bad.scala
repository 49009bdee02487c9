// expect: rejected
// Outside its block, scalac knows an instance of a local class only by its parents, so an extension would win.
object Program {
  sealed trait Named {  }
  extension (named: Named) def label: Int = 1
  def test(): Unit = {
    val named = { final class Local extends Named { def label: Int = 2 }; new Local }
    assert(named.label == 2) // error: outside the block
  }
}
