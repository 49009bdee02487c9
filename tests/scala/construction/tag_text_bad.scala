// expect: invalid
// why: Two tags print differently, though their parameters have one bound.
import stainless.lang._

import scala.reflect.ClassTag

object Program {
  sealed trait Animal
  def test[A <: Animal, B <: Animal](a: ClassTag[A], b: ClassTag[B]): Unit =
    assert(a.toString == b.toString) // fails: body assertion
}
