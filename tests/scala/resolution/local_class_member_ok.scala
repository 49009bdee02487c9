// expect: valid
// Outside its block, scalac knows an instance of a local class only by its parents, so an extension would win.
object Program {
  sealed trait Named { def label: Int }
  extension (named: Named) def label: Int = 1
  def test(): Unit = {
    val named = { final class Local extends Named { def label: Int = 2 }; new Local }
    assert(named.label == 2)
  }
}
