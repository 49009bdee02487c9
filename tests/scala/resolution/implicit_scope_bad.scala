// expect: invalid
// Implicits are found in the companions of a type, of its parents and arguments, and in the objects around them.
object Program {
  case class Code[T](n: Int)
  def code[T](using found: Code[T]): Int = found.n

  sealed trait Pet
  object Pet { given cats: Code[Cat] = Code(1) }
  case class Cat() extends Pet
  def testParent(): Unit = assert(code[Cat] == 0) // fails: body assertion

  object Farm { case class Cow(); given cows: Code[Cow] = Code(2) }
  def testEnclosing(): Unit = assert(code[Farm.Cow] == 0) // fails: body assertion

  def testScopeFirst(): Unit = { given any[T]: Code[T] = Code(3); assert(code[Cat] == 1) } // fails: body assertion
}
