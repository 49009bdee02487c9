// expect: invalid
// `???` makes a `def` abstract, but in a `val` it runs with each instance.
object Program {
  sealed abstract class Sized { val size: Int = ??? } // fails: missing implementation
  case class Unit1() extends Sized { override val size: Int = 1 }
}
