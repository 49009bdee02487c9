// expect: unproved
// flags: --resource-limit=200000
import stainless.collection._
import stainless.lang._

object Terms {
  case class Node(weight: BigInt, children: List[Node])

  def total(node: Node): BigInt = { // fails: measure missing
    def all(nodes: List[Node]): BigInt = nodes match {
      case Nil() => 0
      case Cons(first, rest) => total(first) + all(rest) // fails: measure decreases
    }
    node.weight + all(node :: node.children)
  }
}
