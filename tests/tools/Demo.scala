import stainless.annotation._
import stainless.collection._
import stainless.io.StdOut
import stainless.lang._
import stainless.lang.StaticChecks._
import stainless.math.{max, sqrt, wrapping}
import stainless.proof._

object Demo {
  def insert(x: BigInt, xs: List[BigInt]): List[BigInt] = {
    decreases(xs)
    xs match {
      case Cons(y, rest) if y < x => y :: insert(x, rest)
      case _ => x :: xs
    }
  }.ensuring(result => result.content == xs.content + x)

  case class Counter(var total: BigInt)

  def addUpTo(counter: Counter, n: BigInt): Unit = {
    require(n >= 0)
    val start = counter.total
    var i = BigInt(0)
    (while (i < n) {
      decreases(n - i)
      i += 1
      counter.total += i
    }).invariant(0 <= i && counter.total >= start)
  }.ensuring(_ => counter.total >= old(counter).total)

  def collections: Boolean = {
    val (set, map, bag) = (Set(1, 2) ++ Set(2, 3), Map((1, "a")) + (2 -> "b"), Bag((7, BigInt(2))) + 8)
    check(set == Set(3, 2, 1) && (set -- Set(1)).subsetOf(set) && !(set & Set(1)).contains(2))
    set == Set(3, 2, 1) && (map - 1).get(2) == Some("b") && !(map - 1).contains(1) &&
    (bag -- Bag((7, BigInt(1))))(7) == 1 && (bag & Bag((8, BigInt(5)))) == Bag((8, BigInt(1))) &&
    Real(1, 2) + Real(1, 3) == Real(5, 6) && "abc".bigSubstring(1, 3) == "bc" && wrapping(Int.MaxValue + 1) < 0 &&
    max(sqrt(9.0), 2.0) == 3.0
  }.holds

  def copies: Boolean = {
    val (first, second, table) = (Cell(1), Cell(2), MutableMap.withDefaultValue[Int, Int](() => 0))
    val before = freshCopy(first)
    swap(first, second)
    table(1) = 5
    before.v == 1 && first.v == 2 && table(1) == 5 && table(2) == 0
  }.holds

  @extern def main(args: Array[String]): Unit = {
    val counter = Counter(0)
    addUpTo(counter, 10)
    for (line <- Seq(insert(2, List(BigInt(1), BigInt(3))), counter.total, collections, copies)) StdOut.println(line)
  }
}
