// expect: valid
// Insertion into a red-black tree adds the key and keeps both colour rules. The rules bound the
// height by twice the number of black nodes on a path.
import stainless.lang.*
import stainless.math.max

object RedBlackTree:
  enum Colour:
    case Red
    case Black
  import Colour.*

  enum Tree:
    case Leaf
    case Node(colour: Colour, left: Tree, key: BigInt, right: Tree)
  import Tree.*

  def content(tree: Tree): Set[BigInt] =
    decreases(tree)
    tree match
      case Leaf => Set.empty[BigInt]
      case Node(_, left, key, right) => (content(left) ++ content(right)) + key

  def isRed(tree: Tree): Boolean = tree match
    case Node(Red, _, _, _) => true
    case _ => false

  def blackHeight(tree: Tree): BigInt =
    decreases(tree)
    tree match
      case Leaf => BigInt(0)
      case Node(Red, left, _, _) => blackHeight(left)
      case Node(Black, left, _, _) => blackHeight(left) + 1

  /** All paths have equally many black nodes, and no red node has a red child. */
  def valid(tree: Tree): Boolean =
    decreases(tree)
    tree match
      case Leaf => true
      case Node(colour, left, _, right) =>
        valid(left) && valid(right) && blackHeight(left) == blackHeight(right) &&
          (colour == Black || (!isRed(left) && !isRed(right)))

  def blacken(tree: Tree): Tree = tree match
    case Leaf => Leaf
    case Node(_, left, key, right) => Node(Black, left, key, right)

  /** Valid, except that a red root may have a red child. */
  def almostValid(tree: Tree): Boolean = valid(blacken(tree))

  def repairLeft(left: Tree, key: BigInt, right: Tree): Tree = {
    require(almostValid(left) && valid(right) && blackHeight(left) == blackHeight(right))
    left match
      case Node(Red, Node(Red, a, x, b), y, c) => Node(Red, Node(Black, a, x, b), y, Node(Black, c, key, right))
      case Node(Red, a, x, Node(Red, b, y, c)) => Node(Red, Node(Black, a, x, b), y, Node(Black, c, key, right))
      case _ => Node(Black, left, key, right)
  }.ensuring(res =>
    valid(res) && blackHeight(res) == blackHeight(left) + 1 && content(res) == (content(left) ++ content(right)) + key)

  def repairRight(left: Tree, key: BigInt, right: Tree): Tree = {
    require(valid(left) && almostValid(right) && blackHeight(left) == blackHeight(right))
    right match
      case Node(Red, Node(Red, a, x, b), y, c) => Node(Red, Node(Black, left, key, a), x, Node(Black, b, y, c))
      case Node(Red, a, x, Node(Red, b, y, c)) => Node(Red, Node(Black, left, key, a), x, Node(Black, b, y, c))
      case _ => Node(Black, left, key, right)
  }.ensuring(res =>
    valid(res) && blackHeight(res) == blackHeight(left) + 1 && content(res) == (content(left) ++ content(right)) + key)

  /** A red node passes a clash of colours up to its black parent, which repairs it. */
  def descend(tree: Tree, x: BigInt): Tree = {
    require(valid(tree))
    decreases(tree)
    tree match
      case Leaf => Node(Red, Leaf, x, Leaf)
      case Node(_, _, key, _) if x == key => tree
      case Node(Red, left, key, right) =>
        if x < key then Node(Red, descend(left, x), key, right) else Node(Red, left, key, descend(right, x))
      case Node(Black, left, key, right) =>
        if x < key then repairLeft(descend(left, x), key, right) else repairRight(left, key, descend(right, x))
  }.ensuring(res =>
    almostValid(res) && (isRed(tree) || valid(res)) &&
      blackHeight(res) == blackHeight(tree) &&
      content(res) == content(tree) + x)

  def insert(tree: Tree, x: BigInt): Tree = {
    require(valid(tree))
    blacken(descend(tree, x))
  }.ensuring(res => valid(res) && !isRed(res) && content(res) == content(tree) + x)

  def height(tree: Tree): BigInt =
    decreases(tree)
    tree match
      case Leaf => BigInt(0)
      case Node(_, left, _, right) => max(height(left), height(right)) + 1

  def heightIsBounded(tree: Tree): Unit = {
    require(valid(tree))
    decreases(tree)
    tree match
      case Leaf => ()
      case Node(_, left, _, right) =>
        heightIsBounded(left)
        heightIsBounded(right)
  }.ensuring(_ => height(tree) <= 2 * blackHeight(tree) + (if isRed(tree) then BigInt(1) else BigInt(0)))
