// expect: valid
// why: The text of a case class is a function of its value.
import stainless.lang._

import scala.reflect.ClassTag

object Program {
  sealed trait Animal
  def test[A <: Animal, B <: Animal](a: Option[A], b: Option[B]): Unit =
    assert(a.toString == a.toString)
}
