// expect: valid
// why: The elements of the list are smaller than the tree.
import stainless.collection._
import stainless.lang._

object Rose {
  case class Tree(children: List[Tree])
  def isFinite(tree: Tree): Boolean = tree.children.forall(child => isFinite(child))
}
