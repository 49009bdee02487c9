// expect: rejected
// why: The JVM calls the `equals` of an object that has no parent too.

object Shy { override def equals(other: Any): Boolean = false }
def test(): Unit = assert(Shy == Shy) // error: equals
