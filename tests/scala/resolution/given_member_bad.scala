// expect: rejected
// A new member of a given with parameters would come before an extension of its parent.
object Program {
  sealed trait Show[T]
  extension (show: Show[Int]) def code: Int = 1
  given listed[T]: Show[T] with { def code: Int = 2 } // error: public members
  def test(): Unit = assert(listed[Int].code == 1)
}
