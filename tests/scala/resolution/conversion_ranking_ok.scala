// expect: valid
// Of several conversions, the most specific one is used, and a conversion does not follow a widening.
object Program {
  sealed trait Pet
  case class Cat() extends Pet
  case class Tag(code: Int)
  implicit def fromPet(pet: Pet): Tag = Tag(1)
  implicit def fromCat(cat: Cat): Tag = Tag(2)
  def testSpecific(): Unit = assert((Cat(): Tag).code == 2)
  def testMember(): Unit = assert(Cat().code == 2)

  case class Size(bits: Int)
  implicit def fromLong(n: Long): Size = Size(64)
  implicit def fromAny(value: Any): Size = Size(0)
  def sizeOf(n: Int): Size = n
  def testNoChain(): Unit = assert(sizeOf(1).bits == 0)
}
