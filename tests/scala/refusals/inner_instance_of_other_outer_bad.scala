// expect: rejected
// why: An outer class gets an inner object from another of its instances.
import stainless.collection._

object Program {
  case class Game() {
    sealed trait State
    case object Running extends State
    case object Over extends State
    def state: State = Running
    def isRunning(other: Game): Boolean = List(other.state).head match { // error: which `Game` it belongs to
      case Running => true
      case _ => false
    }
  }
  def test(): Unit = assert(Game().isRunning(Game()))
}
