// expect: invalid
// why: The lambda recurses on the tree itself.
import stainless.collection._
import stainless.lang._

object Rose {
  case class Tree(children: List[Tree])
  def isFinite(tree: Tree): Boolean = tree.children.forall(child => isFinite(tree)) // fails: measure missing, measure decreases
}
