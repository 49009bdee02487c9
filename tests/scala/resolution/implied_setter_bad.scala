// expect: invalid
// A `var` implements an abstract setter, whether it is declared, inherited or mixed in.
object Program {
  sealed trait Dial[T] { def level: T; def level_=(value: T): Unit }
  final class Own[T](var level: T) extends Dial[T]
  def testGeneric(): Unit = { val dial: Dial[Int] = new Own(0); dial.level = 1; assert(dial.level == 0) } // fails: body assertion

  sealed trait Knob { def level_=(value: Int): Unit; def read: Int }
  sealed class Stored { var level: Int = 0; def read: Int = level }
  final class Mixed extends Stored with Knob
  def testInherited(): Unit = { val knob: Knob = new Mixed; knob.level_=(2); assert(knob.read == 0) } // fails: body assertion

  sealed trait Lever { def level_=(value: Int): Unit }
  sealed class Both extends Knob with Lever { var level: Int = 0; def read: Int = level }
  final class Below extends Both
  def testTwice(): Unit = {
    val below = new Below
    (below: Lever).level_=(3)
    assert(below.read == 0) // fails: body assertion
  }

  def testLocal(): Unit = {
    val step = 1
    final class Local extends Knob { var level: Int = 0; def read: Int = if (step > 0) level else 0 }
    val knob: Knob = new Local
    knob.level_=(4)
    assert(knob.read == 0) // fails: body assertion
  }
}
