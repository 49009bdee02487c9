// expect: valid
// Three ways to list a tree from left to right agree: by appending, with an accumulator, and with an
// explicit stack. Mirroring a tree reverses that list.
import stainless.collection._
import stainless.lang._

object Traversals {
  sealed abstract class Tree[T]
  case class Leaf[T]() extends Tree[T]
  case class Node[T](left: Tree[T], value: T, right: Tree[T]) extends Tree[T]

  def size[T](tree: Tree[T]): BigInt = {
    decreases(tree)
    tree match {
      case Leaf() => BigInt(0)
      case Node(left, _, right) => size(left) + size(right) + 1
    }
  }.ensuring(res => res >= 0)

  def inOrder[T](tree: Tree[T]): List[T] = {
    decreases(tree)
    tree match {
      case Leaf() => Nil[T]()
      case Node(left, value, right) => inOrder(left) ++ (value :: inOrder(right))
    }
  }.ensuring(res => res.size == size(tree))

  def accumulate[T](tree: Tree[T], after: List[T]): List[T] = {
    decreases(tree)
    tree match {
      case Leaf() => after
      case Node(left, value, right) =>
        assert(ListSpecs.appendAssoc(inOrder(left), value :: inOrder(right), after))
        accumulate(left, value :: accumulate(right, after))
    }
  }.ensuring(res => res == inOrder(tree) ++ after)

  /** A node whose left subtree is being listed. */
  case class Frame[T](value: T, right: Tree[T])

  def pending[T](stack: List[Frame[T]]): List[T] = {
    decreases(stack)
    stack match {
      case Nil() => Nil[T]()
      case Cons(Frame(value, right), rest) => value :: (inOrder(right) ++ pending(rest))
    }
  }

  /** Going left pushes a frame and lists nothing, so there it is the tree that shrinks. */
  def walk[T](tree: Tree[T], stack: List[Frame[T]]): List[T] = {
    decreases(size(tree) + pending(stack).size, size(tree))
    (tree, stack) match {
      case (Node(left, value, right), _) =>
        assert(ListSpecs.appendAssoc(inOrder(left), value :: inOrder(right), pending(stack)))
        walk(left, Frame[T](value, right) :: stack)
      case (Leaf(), Cons(Frame(value, right), rest)) => value :: walk(right, rest)
      case (Leaf(), Nil()) => Nil[T]()
    }
  }.ensuring(res => res == inOrder(tree) ++ pending(stack))

  def allAgree[T](tree: Tree[T]): Boolean = {
    accumulate(tree, Nil[T]()) == inOrder(tree) && walk(tree, Nil[Frame[T]]()) == inOrder(tree)
  }.holds

  def mirror[T](tree: Tree[T]): Tree[T] = {
    decreases(tree)
    tree match {
      case Leaf() => tree
      case Node(left, value, right) => Node[T](mirror(right), value, mirror(left))
    }
  }

  def mirrorTwice[T](tree: Tree[T]): Unit = {
    decreases(tree)
    tree match {
      case Leaf() => ()
      case Node(left, _, right) =>
        mirrorTwice(left)
        mirrorTwice(right)
    }
  }.ensuring(_ => mirror(mirror(tree)) == tree)

  def mirrorReverses[T](tree: Tree[T]): Unit = {
    decreases(tree)
    tree match {
      case Leaf() => ()
      case Node(left, value, right) =>
        mirrorReverses(left)
        mirrorReverses(right)
        assert(ListSpecs.reverseAppend(inOrder(left), value :: inOrder(right)))
        assert(ListSpecs.appendAssoc(inOrder(right).reverse, List(value), inOrder(left).reverse))
    }
  }.ensuring(_ => inOrder(mirror(tree)) == inOrder(tree).reverse)
}
