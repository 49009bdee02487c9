// expect: rejected
// why: Each call and each outer instance has its own nested object.
import stainless.lang._

object Program {
  trait Mark
  def local(): Unit = {
    def make(): Mark = { object Own extends Mark; Own }
    assert(make() == make()) // error: a new object for each call
  }

  trait State
  case class Game() {
    object Running extends State
    def state: State = Running
  }
  def inner(): Unit = assert(Game().state == Game().state) // error: a new object for each call
}
