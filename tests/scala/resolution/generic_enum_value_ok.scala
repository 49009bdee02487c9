// expect: valid
// A case with no parameters of a covariant enum is a value of each of its types.
object Program {
  enum Maybe[+T] { case Just(value: T); case Empty }
  def isEmpty(maybe: Maybe[Int]): Boolean = maybe match { case Maybe.Empty => true; case _ => false }
  def test(): Unit = assert(isEmpty(Maybe.Empty))
}
