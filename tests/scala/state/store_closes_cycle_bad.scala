// expect: rejected
// why: A node that holds itself has no finite length, and the core has no such value.
import stainless.lang._

object StoreClosesCycle {
  case class Node(var next: Option[Node])
  def link(): Unit = {
    val first = Node(None())
    val second = Node(Some(first))
    first.next = Some(second) // error: this may make an object hold itself
  }
}
