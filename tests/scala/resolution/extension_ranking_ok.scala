// expect: valid
// An extension that is visible by its name comes first. Then conversions and the extensions of implicits and companions
// are ranked.
object Program {
  case class Box(n: Int)
  object Box { extension (box: Box) def weight: Int = 1 }
  def testCompanion(): Unit = assert(Box(0).weight == 1)

  object Converted {
    implicit class Heavy(box: Box) { def weight: Int = 2 }
    def found: Int = Box(0).weight
  }
  def testConversionInScope(): Unit = assert(Converted.found == 2)

  sealed trait Scale[T] { extension (item: T) def weight: Int }
  object Held {
    given Scale[Box] with { extension (box: Box) def weight: Int = 3 }
    def found: Int = Box(0).weight
  }
  def testGiven(): Unit = assert(Held.found == 3)

  object Named {
    extension (any: Any) def weight: Int = 4
    def found: Int = { import Converted.Heavy; Box(0).weight }
  }
  def testByName(): Unit = assert(Named.found == 4)

  object OfInts { extension (n: Int) def bits: Int = 32 }
  object OfFlags { extension (flag: Boolean) def bits: Int = 1 }
  def testSideBySide(): Unit = { import OfInts._; import OfFlags._; assert(0.bits + true.bits == 33) }
}
