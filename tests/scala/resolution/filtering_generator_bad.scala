// expect: invalid
// A generator with `case` skips the items of another type.
import stainless.collection._

object Program {
  sealed trait Pet
  case class Cat() extends Pet
  case class Dog() extends Pet
  def test(): Unit = assert((for (case cat: Cat <- List[Pet](Dog(), Cat())) yield cat).size == 2) // fails: body assertion
}
