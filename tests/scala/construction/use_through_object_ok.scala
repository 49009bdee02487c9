// expect: valid
// why: A plain `new` needs no companion, and the other uses come after the objects have their names.
import stainless.lang._

object Program {
  abstract class Sized(val size: Int)

  class Room(val seats: Int)
  def seats: Int = new Room(1).seats
  object Room extends Sized(seats)

  class Metres(val n: Int) extends AnyVal { def value: Int = n }
  def length: Int = new Metres(1).value
  object Metres extends Sized(1)

  def rich: Int = Syntax.Rich(1).value
  object Syntax extends Sized(1) {
    implicit class Rich(val n: Int) { def value: Int = n }
  }

  object Units { def one: Int = 1 }
  def one: Int = Facade.one
  object Facade extends Sized(1) { export Units.one }
}
