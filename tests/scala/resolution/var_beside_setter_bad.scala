// expect: rejected
// The setter of a `var` overrides a written one.
import stainless.annotation._

object Program {
  @mutable sealed trait Dial {
    def level: Int
    def level_=(to: Int): Unit = ()
  }
  case class Knob(var level: Int) extends Dial // error: both a `var` and its setter
}
