// expect: valid
// why: The callee applies the lambda only to the children, which are smaller.
import stainless.collection._
import stainless.lang._

object Elements {
  case class Tree(children: List[Tree])

  def all[T](items: List[T], test: T => Boolean): Boolean = items.forall(test)

  def isFull(tree: Tree): Boolean = all[Tree](tree.children, child => isFull(child))
}
