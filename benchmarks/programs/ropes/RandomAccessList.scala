// expect: valid
// A list stored like a binary number: digit k is empty or holds a perfect tree of 2^k elements.
// Prepending is incrementing. It keeps that shape, and lookup agrees with the plain list.
import stainless.collection._
import stainless.lang._

object RandomAccessList {
  sealed abstract class Tree[T]
  case class Single[T](value: T) extends Tree[T]
  case class Fork[T](left: Tree[T], right: Tree[T]) extends Tree[T]

  sealed abstract class Digits[T]
  case class End[T]() extends Digits[T]
  case class Zero[T](higher: Digits[T]) extends Digits[T]
  case class One[T](tree: Tree[T], higher: Digits[T]) extends Digits[T]

  def leaves[T](tree: Tree[T]): List[T] = {
    decreases(tree)
    tree match {
      case Single(value) => List(value)
      case Fork(left, right) => leaves(left) ++ leaves(right)
    }
  }

  def toList[T](digits: Digits[T]): List[T] = {
    decreases(digits)
    digits match {
      case End() => Nil[T]()
      case Zero(higher) => toList(higher)
      case One(tree, higher) => leaves(tree) ++ toList(higher)
    }
  }

  def perfect[T](tree: Tree[T], width: BigInt): Boolean = {
    decreases(tree)
    tree match {
      case Single(_) => width == 1
      case Fork(left, right) => width % 2 == 0 && perfect(left, width / 2) && perfect(right, width / 2)
    }
  }.ensuring(res => !res || leaves(tree).size == width)

  /** Whether the lowest digit has the given width, and each next one twice that. */
  def shaped[T](digits: Digits[T], width: BigInt): Boolean = {
    decreases(digits)
    digits match {
      case End() => true
      case Zero(higher) => shaped(higher, 2 * width)
      case One(tree, higher) => perfect(tree, width) && shaped(higher, 2 * width)
    }
  }

  def carry[T](tree: Tree[T], digits: Digits[T], width: BigInt): Digits[T] = {
    require(perfect(tree, width) && shaped(digits, width))
    decreases(digits)
    digits match {
      case End() => One[T](tree, digits)
      case Zero(higher) => One[T](tree, higher)
      case One(other, higher) =>
        assert(ListSpecs.appendAssoc(leaves(tree), leaves(other), toList(higher)))
        Zero[T](carry[T](Fork[T](tree, other), higher, 2 * width))
    }
  }.ensuring(res => shaped(res, width) && toList(res) == leaves(tree) ++ toList(digits))

  def prepend[T](x: T, digits: Digits[T]): Digits[T] = {
    require(shaped(digits, 1))
    carry[T](Single[T](x), digits, 1)
  }.ensuring(res => shaped(res, 1) && toList(res) == x :: toList(digits))

  def leafAt[T](tree: Tree[T], width: BigInt, i: BigInt): T = {
    require(perfect(tree, width) && 0 <= i && i < width)
    decreases(tree)
    tree match {
      case Single(value) => value
      case Fork(left, right) =>
        val half = width / 2
        assert(ListSpecs.appendIndex(leaves(left), leaves(right), i))
        if (i < half) leafAt(left, half, i) else leafAt(right, half, i - half)
    }
  }.ensuring(res => res == leaves(tree).apply(i))

  def lookup[T](digits: Digits[T], width: BigInt, i: BigInt): T = {
    require(shaped(digits, width) && 0 <= i && i < toList(digits).size)
    decreases(digits)
    digits match {
      case Zero(higher) => lookup(higher, 2 * width, i)
      case One(tree, higher) =>
        assert(ListSpecs.appendIndex(leaves(tree), toList(higher), i))
        if (i < width) leafAt(tree, width, i) else lookup(higher, 2 * width, i - width)
    }
  }.ensuring(res => res == toList(digits).apply(i))
}
