// expect: unproved
// why: The callee applies the lambda to every tree, not only to the children, so the recursion does not end.
import stainless.collection._
import stainless.lang._

object Elements {
  case class Tree(children: List[Tree])

  def all[T](items: List[T], test: T => Boolean): Boolean = forall((item: T) => test(item))

  def isFull(tree: Tree): Boolean = all[Tree](tree.children, child => isFull(child)) // fails: measure missing
}
