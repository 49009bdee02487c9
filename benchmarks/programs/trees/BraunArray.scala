// expect: valid
// A Braun tree is an array that can grow at its front. Odd positions lie in the left subtree and even
// ones in the right, so the tree is always balanced. It obeys the laws of reading and writing.
import stainless.lang._

object BraunArray {
  sealed abstract class Tree[T]
  case class Leaf[T]() extends Tree[T]
  case class Node[T](value: T, odd: Tree[T], even: Tree[T]) extends Tree[T]

  def size[T](tree: Tree[T]): BigInt = {
    decreases(tree)
    tree match {
      case Leaf() => BigInt(0)
      case Node(_, odd, even) => size(odd) + size(even) + 1
    }
  }.ensuring(res => res >= 0)

  def isBraun[T](tree: Tree[T]): Boolean = {
    decreases(tree)
    tree match {
      case Leaf() => true
      case Node(_, odd, even) =>
        size(even) <= size(odd) && size(odd) <= size(even) + 1 && isBraun(odd) && isBraun(even)
    }
  }

  def hasPosition[T](tree: Tree[T], i: BigInt): Boolean = isBraun(tree) && 0 <= i && i < size(tree)

  def get[T](tree: Tree[T], i: BigInt): T = {
    require(hasPosition(tree, i))
    decreases(tree)
    tree match {
      case Node(value, odd, even) =>
        if (i == 0) value
        else if (i % 2 == 1) get(odd, i / 2)
        else get(even, i / 2 - 1)
    }
  }

  def set[T](tree: Tree[T], i: BigInt, x: T): Tree[T] = {
    require(hasPosition(tree, i))
    decreases(tree)
    tree match {
      case Node(value, odd, even) =>
        if (i == 0) Node[T](x, odd, even)
        else if (i % 2 == 1) Node[T](value, set(odd, i / 2, x), even)
        else Node[T](value, odd, set(even, i / 2 - 1, x))
    }
  }.ensuring(res => isBraun(res) && size(res) == size(tree))

  /** Every position moves up by one, so the two subtrees change places. */
  def prepend[T](x: T, tree: Tree[T]): Tree[T] = {
    require(isBraun(tree))
    decreases(tree)
    tree match {
      case Leaf() => Node[T](x, tree, tree)
      case Node(value, odd, even) => Node[T](x, prepend(value, even), odd)
    }
  }.ensuring(res => isBraun(res) && size(res) == size(tree) + 1)

  def getAfterSet[T](tree: Tree[T], i: BigInt, x: T, j: BigInt): Unit = {
    require(hasPosition(tree, i) && hasPosition(tree, j))
    decreases(tree)
    tree match {
      case Node(_, odd, _) if i % 2 == 1 && j % 2 == 1 => getAfterSet(odd, i / 2, x, j / 2)
      case Node(_, _, even) if i > 0 && j > 0 && i % 2 == 0 && j % 2 == 0 => getAfterSet(even, i / 2 - 1, x, j / 2 - 1)
      case _ => ()
    }
  }.ensuring(_ => get(set(tree, i, x), j) == (if (i == j) x else get(tree, j)))

  def prependedIsFirst[T](x: T, tree: Tree[T]): Boolean = {
    require(isBraun(tree))
    get(prepend(x, tree), 0) == x
  }.holds

  def prependShifts[T](x: T, tree: Tree[T], i: BigInt): Unit = {
    require(hasPosition(tree, i))
    decreases(tree)
    tree match {
      case Node(value, _, even) if i == 0 => assert(prependedIsFirst(value, even))
      case Node(value, _, even) if i % 2 == 0 => prependShifts(value, even, i / 2 - 1)
      case _ => ()
    }
  }.ensuring(_ => get(prepend(x, tree), i + 1) == get(tree, i))
}
