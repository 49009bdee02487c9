// expect: invalid
import stainless.collection._
import stainless.lang._

object Rose {
  case class Tree(children: List[Tree])
  def isFinite(tree: Tree): Boolean = {
    decreases(tree)
    tree.children.forall(child => isFinite(tree)) // fails: measure decreases
  }
}
