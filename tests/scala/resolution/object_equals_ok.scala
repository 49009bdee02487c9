// expect: valid
// why: An object with no `equals` of its own equals itself.

object Shy { def isShy: Boolean = true }
def test(): Unit = assert(Shy == Shy)
