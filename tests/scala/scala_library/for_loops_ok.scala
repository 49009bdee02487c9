// expect: valid
import stainless.lang.WhileDecorations

object Loops {
  def clear(a: Array[Int]): Unit = for (i <- a.indices) a(i) = 0
  def shift(a: Array[Int]): Unit = for (i <- a.length - 1 until 0 by -1) a(i) = a(i - 1)
  def evens(a: Array[Int]): Unit = for (i <- 0 until a.length by 2) { assert(i % 2 == 0); a(i) = 1 }
  def upTo(n: Int): Unit = for (i <- 1 to n; j <- i to n if j > i) assert(j >= 2)
  def backwards(a: Array[Int]): Unit = for (i <- a.indices.reverse) a(i) = 0
  def members(xs: List[Int]): Unit = for (x <- xs) assert(xs.contains(x))
  def rows(grid: Array[Array[Int]]): Unit = for (row <- grid if row.nonEmpty) row(0) = 1

  def table(): Int = {
    val grid = Array.ofDim[Int](2, 2)
    grid(0)(1) = 1
    grid(1)(1)
  }.ensuring(_ == 0)

  def position(a: Array[Int], x: Int): Int = {
    for (i <- 0 until a.length) if (a(i) == x) return i
    -1
  }.ensuring(res => res == -1 || a(res) == x)

  def positives(xs: List[Int]): BigInt = {
    var total = BigInt(0)
    (for (x <- xs if x > 0) total += x).invariant(total >= 0)
    total
  }.ensuring(_ >= 0)

  def rounds(n: Int): Int = {
    require(n >= 0)
    var count = 0
    (for (_ <- 0 until n) count += 1).invariant((i: Int) => count == i)
    count
  }.ensuring(_ == n)

  def size(xs: List[Int]): Int = {
    var count = 0
    (for (_ <- xs) count += 1).invariant((rest: List[Int]) => count >= 0 && count == xs.length - rest.length)
    count
  }.ensuring(_ == xs.length)
}
