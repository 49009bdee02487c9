// expect: valid
// Each postcondition here is false of some value that breaks the invariant which calls its function.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Recursive {
  sealed abstract class Chain {
    def stored: BigInt = this match {
      case End(n) => n
      case Link(n, _) => n
    }
    def length: BigInt = {
      this match {
        case End(_) => BigInt(0)
        case Link(_, rest) => rest.length + 1
      }
    }.ensuring(_ == stored)
  }
  case class End(n: BigInt) extends Chain { require(n == 0) }
  case class Link(n: BigInt, rest: Chain) extends Chain { require(n == rest.length + 1) }

  def grown(chain: Chain): Chain = { Link(chain.stored + 1, chain) }.ensuring(_.length == chain.length + 1)
}

object Cached {
  sealed abstract class Tree[T]
  case class Leaf[T](item: T) extends Tree[T]
  case class Fork[T](left: Tree[T], right: Tree[T], size: BigInt) extends Tree[T] {
    require(size == both(left, right))
  }

  def count[T](tree: Tree[T]): BigInt = {
    tree match {
      case Leaf(_) => BigInt(1)
      case Fork(_, _, size) => size
    }
  }.ensuring(_ > 0)

  def both[T](left: Tree[T], right: Tree[T]): BigInt = { count(left) + count(right) }.ensuring(_ > 1)

  def share[T](tree: Tree[T]): BigInt = 100 / count(tree) + 100 / both(tree, tree)
}

object Dispatched {
  sealed abstract class Shape {
    def height: BigInt = { (??? : BigInt) }.ensuring(_ >= 0)
  }
  case class Flat() extends Shape { override def height: BigInt = BigInt(0) }
  case class Stack(below: Shape, stored: BigInt) extends Shape {
    require(stored == below.height + 1)
    override def height: BigInt = stored
  }
}

object Hidden {
  case class Span(from: BigInt, to: BigInt) {
    require(from <= to && width < 100)
    @opaque def width: BigInt = { to - from }.ensuring(_ >= 0)
  }

  def narrow(span: Span): Unit = assert(0 <= span.width && span.width < 100)
}
