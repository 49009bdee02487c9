// expect: valid
// A type that scalac knows more exactly may choose another extension, implicit or conversion.
object Program {
  sealed trait Pet
  sealed trait Furry
  case class Cat() extends Pet with Furry
  case class Dog() extends Pet with Furry
  def any(flag: Boolean): Pet = if (flag) Cat() else Dog()

  extension (pet: Pet) def legs: Int = 1
  extension (furry: Furry) def legs: Long = 2
  def member(): Unit = assert(any(true).legs == 1)

  case class Name[T](code: Int)
  given Name[Pet] = Name(1)
  given Name[Furry] = Name(2)
  def name[T](value: T)(using name: Name[T]): Int = name.code
  def argument(): Unit = assert(name(any(true)) == 1)

  case class Tag(code: Int)
  implicit def petTag(pet: Pet): Tag = Tag(1)
  implicit def furryTag(furry: Furry): Tag = Tag(2)
  def conversion(): Unit = assert((any(true): Tag).code == 1)
}
