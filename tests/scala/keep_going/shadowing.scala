// expect: rejected
// flags: --keep-going
import stainless.collection._

def limit: Int = 1

object Inner {
  def limit = missing // error: `missing` // aside: has an error
  def size(xs: List[Int]) = missing // error: `missing` // aside: has an error
  def hidden(): Unit = assert(limit == 1) // aside: may depend on `Inner.limit`
  def parameter(limit: Int): Unit = assert(limit == 1) // fails: body assertion
  def selected(xs: List[Int]): Unit = assert(xs.size == 0) // fails: body assertion
}

object Apart {
  def outer(): Unit = assert(limit == 2) // fails: body assertion
}

object Leaks {
  def width(x: Any): Int = 1
  def width(x: Itn): Int = 2 // error: `Itn` // aside: has an error
  def self: Leaks.type = this
  def throughValue(): Unit = { val it = self; assert(it.width(0) == 1) } // aside: may depend on `Leaks.width`
}
