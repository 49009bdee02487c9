// expect: valid
// A binary search tree implements a set: lookup, insertion and deletion do what they should to the
// content, and keep the keys in order.
import stainless.lang.*

object SearchTree:
  enum Tree:
    case Leaf
    case Node(left: Tree, key: BigInt, right: Tree)
  import Tree.*

  def content(tree: Tree): Set[BigInt] =
    decreases(tree)
    tree match
      case Leaf => Set.empty[BigInt]
      case Node(left, key, right) => (content(left) ++ content(right)) + key

  /** Whether the keys increase from left to right, and lie strictly between `low` and `high`. */
  def ordered(tree: Tree, low: BigInt, high: BigInt): Boolean =
    decreases(tree)
    tree match
      case Leaf => true
      case Node(left, key, right) => low < key && key < high && ordered(left, low, key) && ordered(right, key, high)

  def contains(tree: Tree, x: BigInt): Boolean =
    decreases(tree)
    tree match
      case Leaf => false
      case Node(left, key, right) => if x < key then contains(left, x) else x == key || contains(right, x)

  def insert(tree: Tree, x: BigInt): Tree = {
    decreases(tree)
    tree match
      case Leaf => Node(Leaf, x, Leaf)
      case Node(left, key, right) =>
        if x < key then Node(insert(left, x), key, right)
        else if x > key then Node(left, key, insert(right, x))
        else tree
  }.ensuring(res => content(res) == content(tree) + x)

  /** The leftmost key, and the tree without it. */
  def takeLeast(tree: Tree): (BigInt, Tree) = {
    require(tree != Leaf)
    decreases(tree)
    tree match
      case Node(Leaf, key, right) => (key, right)
      case Node(left, key, right) =>
        val (least, others) = takeLeast(left)
        (least, Node(others, key, right))
  }.ensuring(res => content(res._2) + res._1 == content(tree))

  def delete(tree: Tree, x: BigInt): Tree =
    decreases(tree)
    tree match
      case Leaf => Leaf
      case Node(left, key, right) =>
        if x < key then Node(delete(left, x), key, right)
        else if x > key then Node(left, key, delete(right, x))
        else if right == Leaf then left
        else
          val (successor, others) = takeLeast(right)
          Node(left, successor, others)

  def withinBounds(tree: Tree, low: BigInt, high: BigInt, x: BigInt): Unit = {
    require(ordered(tree, low, high))
    decreases(tree)
    tree match
      case Leaf => ()
      case Node(left, key, right) =>
        withinBounds(left, low, key, x)
        withinBounds(right, key, high, x)
  }.ensuring(_ => !content(tree).contains(x) || (low < x && x < high))

  def raiseBound(tree: Tree, low: BigInt, high: BigInt, higher: BigInt): Unit = {
    require(ordered(tree, low, high) && high <= higher)
    decreases(tree)
    tree match
      case Leaf => ()
      case Node(_, key, right) => raiseBound(right, key, high, higher)
  }.ensuring(_ => ordered(tree, low, higher))

  def containsIsCorrect(tree: Tree, low: BigInt, high: BigInt, x: BigInt): Unit = {
    require(ordered(tree, low, high))
    decreases(tree)
    tree match
      case Leaf => ()
      case Node(left, key, right) =>
        withinBounds(left, low, key, x)
        withinBounds(right, key, high, x)
        if x < key then containsIsCorrect(left, low, key, x) else containsIsCorrect(right, key, high, x)
  }.ensuring(_ => contains(tree, x) == content(tree).contains(x))

  def insertKeepsOrder(tree: Tree, low: BigInt, high: BigInt, x: BigInt): Unit = {
    require(ordered(tree, low, high) && low < x && x < high)
    decreases(tree)
    tree match
      case Node(left, key, _) if x < key => insertKeepsOrder(left, low, key, x)
      case Node(_, key, right) if x > key => insertKeepsOrder(right, key, high, x)
      case _ => ()
  }.ensuring(_ => ordered(insert(tree, x), low, high))

  def takeLeastKeepsOrder(tree: Tree, low: BigInt, high: BigInt): Unit = {
    require(tree != Leaf && ordered(tree, low, high))
    decreases(tree)
    tree match
      case Node(Leaf, _, _) => ()
      case Node(left, key, _) => takeLeastKeepsOrder(left, low, key)
  }.ensuring { _ =>
    val (least, others) = takeLeast(tree)
    low < least && least < high && ordered(others, least, high)
  }

  def deleteIsCorrect(tree: Tree, low: BigInt, high: BigInt, x: BigInt): Unit = {
    require(ordered(tree, low, high))
    decreases(tree)
    tree match
      case Leaf => ()
      case Node(left, key, right) =>
        withinBounds(left, low, key, x)
        withinBounds(right, key, high, x)
        if x < key then deleteIsCorrect(left, low, key, x)
        else if x > key then deleteIsCorrect(right, key, high, x)
        else if right == Leaf then raiseBound(left, low, key, high)
        else
          takeLeastKeepsOrder(right, key, high)
          raiseBound(left, low, key, takeLeast(right)._1)
  }.ensuring(_ => ordered(delete(tree, x), low, high) && content(delete(tree, x)) == content(tree) - x)
