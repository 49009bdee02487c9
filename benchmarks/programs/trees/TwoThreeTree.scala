// expect: valid
// Insertion into a 2-3 tree adds the key and leaves all leaves at one depth. A node with no room
// splits in two, and the tree grows only at its root.
import stainless.lang._

object TwoThreeTree {
  sealed abstract class Tree
  case object Leaf extends Tree
  case class Two(left: Tree, key: BigInt, right: Tree) extends Tree
  case class Three(left: Tree, low: BigInt, middle: Tree, high: BigInt, right: Tree) extends Tree

  sealed abstract class Outcome
  case class Fits(tree: Tree) extends Outcome
  case class Splits(left: Tree, key: BigInt, right: Tree) extends Outcome

  def content(tree: Tree): Set[BigInt] = {
    decreases(tree)
    tree match {
      case Leaf => Set.empty[BigInt]
      case Two(a, key, b) => (content(a) ++ content(b)) + key
      case Three(a, low, b, high, c) => (content(a) ++ content(b) ++ content(c)) + low + high
    }
  }

  def depth(tree: Tree): BigInt = {
    decreases(tree)
    tree match {
      case Leaf => BigInt(0)
      case Two(a, _, _) => depth(a) + 1
      case Three(a, _, _, _, _) => depth(a) + 1
    }
  }

  def level(tree: Tree): Boolean = {
    decreases(tree)
    tree match {
      case Leaf => true
      case Two(a, _, b) => level(a) && level(b) && depth(a) == depth(b)
      case Three(a, _, b, _, c) => level(a) && level(b) && level(c) && depth(a) == depth(b) && depth(b) == depth(c)
    }
  }

  def asTree(outcome: Outcome): Tree = outcome match {
    case Fits(tree) => tree
    case Splits(left, key, right) => Two(left, key, right)
  }

  /** Whether `outcome` can stand where a level tree of the given depth stood. */
  def replaces(outcome: Outcome, oldDepth: BigInt): Boolean = outcome match {
    case Fits(tree) => level(tree) && depth(tree) == oldDepth
    case Splits(left, _, right) => level(left) && level(right) && depth(left) == oldDepth && depth(right) == oldDepth
  }

  def descend(tree: Tree, x: BigInt): Outcome = {
    decreases(tree)
    tree match {
      case Leaf => Splits(Leaf, x, Leaf)
      case Two(a, key, b) if x < key =>
        descend(a, x) match {
          case Fits(grown) => Fits(Two(grown, key, b))
          case Splits(left, up, right) => Fits(Three(left, up, right, key, b))
        }
      case Two(a, key, b) if x > key =>
        descend(b, x) match {
          case Fits(grown) => Fits(Two(a, key, grown))
          case Splits(left, up, right) => Fits(Three(a, key, left, up, right))
        }
      case Three(a, low, b, high, c) if x < low =>
        descend(a, x) match {
          case Fits(grown) => Fits(Three(grown, low, b, high, c))
          case Splits(left, up, right) => Splits(Two(left, up, right), low, Two(b, high, c))
        }
      case Three(a, low, b, high, c) if low < x && x < high =>
        descend(b, x) match {
          case Fits(grown) => Fits(Three(a, low, grown, high, c))
          case Splits(left, up, right) => Splits(Two(a, low, left), up, Two(right, high, c))
        }
      case Three(a, low, b, high, c) if x > high =>
        descend(c, x) match {
          case Fits(grown) => Fits(Three(a, low, b, high, grown))
          case Splits(left, up, right) => Splits(Two(a, low, b), high, Two(left, up, right))
        }
      case _ => Fits(tree)
    }
  }

  /** The child into which `descend` goes, if it goes on. */
  def childFor(tree: Tree, x: BigInt): Tree = {
    require(tree != Leaf)
    tree match {
      case Two(a, key, b) => if (x < key) a else b
      case Three(a, low, b, high, c) => if (x < low) a else if (x < high) b else c
    }
  }

  def descendAddsKey(tree: Tree, x: BigInt): Unit = {
    decreases(tree)
    if (tree != Leaf) descendAddsKey(childFor(tree, x), x)
  }.ensuring(_ => content(asTree(descend(tree, x))) == content(tree) + x)

  def descendKeepsDepth(tree: Tree, x: BigInt): Unit = {
    require(level(tree))
    decreases(tree)
    if (tree != Leaf) descendKeepsDepth(childFor(tree, x), x)
  }.ensuring(_ => replaces(descend(tree, x), depth(tree)))

  def insert(tree: Tree, x: BigInt): Tree = {
    require(level(tree))
    descendAddsKey(tree, x)
    descendKeepsDepth(tree, x)
    asTree(descend(tree, x))
  }.ensuring(res =>
    level(res) && content(res) == content(tree) + x && depth(tree) <= depth(res) && depth(res) <= depth(tree) + 1)
}
