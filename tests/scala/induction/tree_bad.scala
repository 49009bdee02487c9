// expect: unproved
// flags: --resource-limit=500000
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Lemmas {
  sealed abstract class Tree
  case object Leaf extends Tree
  case class Node(left: Tree, right: Tree) extends Tree

  def leaves(t: Tree): BigInt = t match {
    case Leaf => 1
    case Node(left, right) => leaves(left) + leaves(right)
  }

  def nodes(t: Tree): BigInt = t match {
    case Leaf => 0
    case Node(left, right) => nodes(left) + 1 + nodes(right)
  }

  @traceInduct
  def counted(t: Tree): Unit = ().ensuring(_ => leaves(t) == nodes(t) + 1 && nodes(t) < 400) // fails: postcondition
}
