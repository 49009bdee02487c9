// expect: valid
// why: Nested objects may be compared as a parent that is defined beside them.
import stainless.lang._

object Program {
  def local(): Unit = {
    trait Mark; object Own extends Mark
    def make(): Mark = { Own }
    assert(make() == make())
  }

  case class Game() {
    sealed trait State
    object Running extends State
    def state: State = Running
    def inner(): Unit = assert(state == Running)
  }
}
