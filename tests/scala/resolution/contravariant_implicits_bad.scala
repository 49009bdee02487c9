// expect: rejected
// Scala 2 and Scala 3 choose differently among implicits of a contravariant type.
object Program {
  sealed trait Pet
  case class Cat() extends Pet
  case class Price[-T](amount: Int)
  implicit val forPets: Price[Pet] = Price(1)
  implicit val forCats: Price[Cat] = Price(2)
  def test(): Unit = assert(implicitly[Price[Cat]].amount == 2) // error: contravariant type
}
