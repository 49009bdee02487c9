// expect: valid
// scalac has a union, a singleton type or several parents where ferritic has one class, and may choose another overload
// by it.
object Program {
  sealed trait Pet
  sealed trait Furry
  case class Cat() extends Pet with Furry
  case class Dog() extends Pet with Furry
  def kind(value: Any): Int = 1
  def kind(value: Furry): Int = 2
  def branches(flag: Boolean): Unit = {
    val pet: Furry = if (flag) Cat() else Dog()
    assert(kind(pet) == 2)
  }
  def test(): Unit = branches(true)
}
