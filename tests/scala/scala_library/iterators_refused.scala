// expect: rejected
object Iterators {
  def twice(xs: List[Int]): Int = {
    val it = xs.iterator
    it.size + it.size // error: may be used again
  }

  def passed(it: Iterator[Int]): List[Int] = it.toList // error: may be used again

  def inLoop(xs: List[Int]): Unit = {
    val it = xs.iterator
    for (_ <- 1 to 2) assert(it.size == xs.size) // error: may be used again
  }

  def late(xs: List[Int]): List[Int] = {
    var k = 0
    val it = xs.iterator.map(_ => k) // error: only later
    k = 1
    it.toList
  }

  def joined(): Int = {
    var k = 0
    val it = Iterator(0) ++ { k = 1; List(1) } // error: only later
    k
  }

  def zipped(a: Array[Int]): Iterator[(Int, Int)] = Iterator(0).zip(a) // error: only later
}
