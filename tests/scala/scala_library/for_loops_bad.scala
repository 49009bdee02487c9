// expect: invalid
import scala.collection.mutable.ListBuffer
import stainless.lang.WhileDecorations

object Loops {
  def clear(a: Array[Int]): Unit = for (i <- 0 to a.length) a(i) = 0 // fails: array index within bounds
  def shift(a: Array[Int]): Unit = for (i <- a.length - 1 to 0 by -1) a(i) = a(i - 1) // fails: array index within bounds
  def last(n: Int): Unit = for (i <- Int.MaxValue - 2 to n) assert(i != Int.MaxValue) // fails: body assertion
  def still(n: Int, step: Int): Unit = for (i <- 0 until n by step) () // fails: precondition
  def growing(xs: ListBuffer[Int]): Unit = for (x <- xs) xs += x // fails: loop invariant

  def rounds(n: Int): Int = {
    require(n >= 0)
    var count = 0
    (for (_ <- 0 until n) count += 1).invariant((i: Int) => count == i)
    count // fails: postcondition
  }.ensuring(_ < n)

  // Each round reads the array anew.
  def rewritten(): Unit = {
    val a = Array(1, 1)
    for (x <- a) { assert(x == 1); a(1) = 0 } // fails: body assertion
  }
}
