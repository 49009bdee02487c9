package demo.layout

import stainless.lang.*
import stainless.collection.*
import stainless.annotation.{ghost as ghostly, *}

enum Tree[+A]:
  case Leaf
  case Node(left: Tree[A], value: A, right: Tree[A])

  def size: BigInt = this match
    case Leaf => 0
    case Node(l, _, r) =>
      val below = l.size + r.size
      below + 1
  end size

  def contains[B >: A](x: B): Boolean =
    this match
    case Leaf => false
    case Node(l, v, r) => v == x
      || l.contains(x)
      || r.contains(x)
end Tree

object Tree:
  def single[A](a: A): Tree[A] = Node(Leaf, a, Leaf)

enum Planet(val moons: BigInt):
  case Earth extends Planet(1)
  case Mars extends Planet(2)

trait Shape:
  self =>
  def area: BigInt
  def larger(other: Shape): Shape = if self.area > other.area then self else other

class Empty:
end Empty

def sum(xs: List[BigInt]): BigInt =
  xs.foldLeft(BigInt(0)): (total, x) =>
    total + x

def doubled(xs: List[BigInt]): List[BigInt] = {
  xs
    .map: x =>
      x * 2
    .filter:
      case x if x > 0 => true
      case _ => false
}.ensuring: res =>
  res.size <= xs.size

def pairs(xs: List[BigInt]): List[(BigInt, BigInt)] =
  for
    x <- xs
    if x > 0
    y = x + 1
    z <- xs if z > y
  yield (y, z)

def countDown(n: Int): Int =
  require(n >= 0)
  var i = n
  (while i > 0 do
    decreases(i)
    i -= 1
  ).invariant(i >= 0)
  while
    i < 3
  do
    i += 1
  end while
  i

def sign(x: BigInt): BigInt =
  if x < 0 then
    -1
  else if (x == 0) || false then 0
  else
    @ghostly val unused = x
    1
  end if

def nested(x: Option[BigInt], y: Option[BigInt]): BigInt =
  x match
    case Some(a) => y match
      case Some(b) => a + b
      case None() =>
        a
    case None() =>
      0

def arguments(f: BigInt => BigInt, g: BigInt => BigInt): BigInt = f(g(1))

def passed: BigInt = arguments(
  x =>
    val y = x + 1
    y,
  _ + 1,
)

def square: Shape = new Shape:
  def area: BigInt = 4

def chained(x: BigInt): Boolean =
  x.match
    case BigInt(0) => true
    case _ => false
  .ensuring(res => res == (x == 0))

def wide(
  first: BigInt,
  second: BigInt
)(
  third: BigInt
)
: BigInt =
  val all =
    first +
    second +
      third
  val end = all
  val open = end
  open

def unitCases(x: Option[BigInt]): Unit = x match
  case None() =>
  case Some(_) =>

def afterCases(x: Boolean): BigInt =
  val y: BigInt = x match
    case true => 1
    case false => -1
  y
