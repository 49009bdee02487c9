// expect: valid
// why: An outer class may match its own inner objects, also after they pass through a list.
import stainless.collection._

object Program {
  case class Game() {
    sealed trait State
    case object Running extends State
    case object Over extends State
    def state: State = Running
    def isRunning(other: Game): Boolean = List(state).head match {
      case Running => true
      case _ => false
    }
  }
  def test(): Unit = assert(Game().isRunning(Game()))
}
