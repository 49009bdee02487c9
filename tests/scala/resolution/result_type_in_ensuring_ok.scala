// expect: valid
// The result in `ensuring` has the type of the body, which chooses the overload.
object Program {
  sealed trait Pet
  case class Cat() extends Pet
  def kind(pet: Pet): Int = 1
  def kind(cat: Cat): Int = 2
  def adopt(): Pet = Cat().ensuring(pet => kind(pet) == 2)
  def test(): Unit = adopt()
}
