// expect: valid
// why: A node may be linked to one that does not hold it.
import stainless.lang._

object StoreClosesCycle {
  case class Node(var next: Option[Node])
  def link(): Unit = {
    val first = Node(None())
    val second = Node(None())
    first.next = Some(second)
  }
}
