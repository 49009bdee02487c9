// expect: rejected
// why: A default, a value class, an implicit class and an export each go through an object.
import stainless.lang._

object Program {
  abstract class Sized(val size: Int)

  class Room(val seats: Int = 1)
  def seats: Int = new Room().seats
  object Room extends Sized(seats) // error: may use `Room`

  class Metres(val n: Int) extends AnyVal { def value: Int = n }
  def length: Int = new Metres(1).value
  object Metres extends Sized(length) // error: may use `Metres`

  def rich: Int = Syntax.Rich(1).value
  object Syntax extends Sized(rich) { // error: may use `Syntax`
    implicit class Rich(val n: Int) { def value: Int = n }
  }

  object Units { def one: Int = 1 }
  def one: Int = Facade.one
  object Facade extends Sized(one) { export Units.one } // error: may use `Facade`
}
