// expect: rejected
// A given with parameters has its own class as its type for scalac, and its first parent for ferritic.
object Program {
  sealed trait Show[T] { def code: Int }
  sealed trait Marked
  given listed[T]: Show[T] with Marked with { def code: Int = 1 } // error: more parents
  def test(): Unit = assert(summon[Show[Int]].code == 1)
}
