// expect: valid
// Insertion into an AVL tree adds the key, keeps the keys in order, keeps the cached heights right,
// and keeps the heights of siblings within one of each other.
import stainless.lang._
import stainless.math.max

object AvlTree {
  sealed abstract class Tree
  case object Leaf extends Tree
  case class Node(left: Tree, key: BigInt, right: Tree, cachedHeight: BigInt) extends Tree

  def height(tree: Tree): BigInt = tree match {
    case Leaf => BigInt(0)
    case Node(_, _, _, cached) => cached
  }

  def content(tree: Tree): Set[BigInt] = {
    decreases(tree)
    tree match {
      case Leaf => Set.empty[BigInt]
      case Node(left, key, right, _) => (content(left) ++ content(right)) + key
    }
  }

  def within(slack: BigInt, left: Tree, right: Tree): Boolean =
    height(left) <= height(right) + slack && height(right) <= height(left) + slack

  def balanced(tree: Tree): Boolean = {
    decreases(tree)
    tree match {
      case Leaf => true
      case Node(left, _, right, cached) =>
        cached > 0 && cached == max(height(left), height(right)) + 1 &&
          within(1, left, right) && balanced(left) && balanced(right)
    }
  }

  /** Whether the keys increase from left to right, and lie strictly between `low` and `high`. */
  def ordered(tree: Tree, low: BigInt, high: BigInt): Boolean = {
    decreases(tree)
    tree match {
      case Leaf => true
      case Node(left, key, right, _) => low < key && key < high && ordered(left, low, key) && ordered(right, key, high)
    }
  }

  def node(left: Tree, key: BigInt, right: Tree): Tree = Node(left, key, right, max(height(left), height(right)) + 1)

  def rotateRight(left: Tree, key: BigInt, right: Tree): Tree = {
    require(balanced(left) && balanced(right) && height(left) == height(right) + 2)
    left match {
      case Node(a, x, b, _) if height(a) >= height(b) => node(a, x, node(b, key, right))
      case Node(a, x, Node(b, y, c, _), _) => node(node(a, x, b), y, node(c, key, right))
    }
  }.ensuring(res =>
    balanced(res) &&
      height(left) <= height(res) && height(res) <= height(left) + 1 &&
      content(res) == (content(left) ++ content(right)) + key)

  def rotateLeft(left: Tree, key: BigInt, right: Tree): Tree = {
    require(balanced(left) && balanced(right) && height(right) == height(left) + 2)
    right match {
      case Node(a, x, b, _) if height(b) >= height(a) => node(node(left, key, a), x, b)
      case Node(Node(a, x, b, _), y, c, _) => node(node(left, key, a), x, node(b, y, c))
    }
  }.ensuring(res =>
    balanced(res) &&
      height(right) <= height(res) && height(res) <= height(right) + 1 &&
      content(res) == (content(left) ++ content(right)) + key)

  def rebalance(left: Tree, key: BigInt, right: Tree): Tree = {
    require(balanced(left) && balanced(right) && within(2, left, right))
    if (within(1, left, right)) node(left, key, right)
    else if (height(left) > height(right)) rotateRight(left, key, right)
    else rotateLeft(left, key, right)
  }.ensuring(res => balanced(res) && content(res) == (content(left) ++ content(right)) + key)

  def insert(tree: Tree, x: BigInt): Tree = {
    require(balanced(tree))
    decreases(tree)
    tree match {
      case Leaf => node(Leaf, x, Leaf)
      case Node(left, key, right, _) =>
        if (x < key) rebalance(insert(left, x), key, right)
        else if (x > key) rebalance(left, key, insert(right, x))
        else tree
    }
  }.ensuring(res =>
    balanced(res) &&
      height(tree) <= height(res) && height(res) <= height(tree) + 1 &&
      content(res) == content(tree) + x)

  def rebalanceKeepsOrder(left: Tree, key: BigInt, right: Tree, low: BigInt, high: BigInt): Unit = {
    require(balanced(left) && balanced(right) && within(2, left, right))
    require(low < key && key < high && ordered(left, low, key) && ordered(right, key, high))
    if (height(left) == height(right) + 2) assert(ordered(rotateRight(left, key, right), low, high))
    if (height(right) == height(left) + 2) assert(ordered(rotateLeft(left, key, right), low, high))
  }.ensuring(_ => ordered(rebalance(left, key, right), low, high))

  def insertKeepsOrder(tree: Tree, x: BigInt, low: BigInt, high: BigInt): Unit = {
    require(balanced(tree) && ordered(tree, low, high) && low < x && x < high)
    decreases(tree)
    tree match {
      case Node(left, key, right, _) if x < key =>
        insertKeepsOrder(left, x, low, key)
        rebalanceKeepsOrder(insert(left, x), key, right, low, high)
      case Node(left, key, right, _) if x > key =>
        insertKeepsOrder(right, x, key, high)
        rebalanceKeepsOrder(left, key, insert(right, x), low, high)
      case _ => ()
    }
  }.ensuring(_ => ordered(insert(tree, x), low, high))
}
