// expect: valid
// A sealed trait may have a subclass in code that ferritic does not read.
import stainless.annotation._

object Program {
  sealed trait Pet { def legs: Int }
  case class Cat() extends Pet { def legs: Int = 4 }
  @extern def stray(): Pet = Cat()
  def test(): Unit = assert(stray().isInstanceOf[Cat])
}
